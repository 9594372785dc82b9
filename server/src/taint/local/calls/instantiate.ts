/* Makes a caller's values from a callee's facts: its own values for the inputs, and nodes for the taint. */
import { Type } from '../../../syntax/types';
import { partAlong } from '../../domain/arrays';
import { withEnding } from '../../domain/endings';
import { Guess } from '../../domain/guesses';
import { isHidden } from '../../domain/hidden';
import { union } from '../../domain/lists';
import { join, joinAll, modify } from '../../domain/operations';
import { BOUND, fieldName, isText, Origin, REST, TEXT, type Step } from '../../domain/origin';
import { mapShape } from '../../domain/parts';
import { carry, filterTaints, isFreshInput, joinTaints, NO_TAINTS, project, type Taints } from '../../domain/taint';
import { mapParts, overlay, someTaint } from '../../domain/traverse';
import { input, isInert, makeShape, NOTHING, ofType, SHARED_OBJECT, UNKNOWN, type Value } from '../../domain/value';
import { locate, RESULT, SUNK } from '../../graph/flow-graph';
import { textTaints } from '../eval/strings';
import { holdsCode, isMove, isWildcard, textMarks, USUAL_FACTS, type CallFacts } from '../facts/facts';
import type { Frame } from '../frame';
import { addFields, castToArray, fieldsOf, objectIdAt, readField } from '../state/objects';
import type { LocalCall } from '../wires/graph-builder';
import { marksOfAll, marksOfTaints, readStep } from '../wires/marks';
import { wireValue, writeSteps } from '../wires/wiring';
import type { Inputs } from './inputs';

/** One step along an access path. */
export function follow(frame: Frame, value: Value, step: Step): Value {
  if (value === NOTHING) return value;
  const field = fieldName(step);
  return field === undefined ? partAlong(value, step) : readField(frame, value, field);
}

/** A part of one of the callee's outputs. */
interface Position {
  readonly name: Origin;
  readonly steps: readonly Step[];
  /** The input that it replaces, which the callee's graph does not pass on in its own place. */
  readonly replaces: Origin | undefined;
  /** A value that is always one input can stand for itself. Where it is stored, a trace must show the call. */
  readonly mayBeInput: boolean;
}

/** A value, and the marks for the node that it has yet to get. */
interface Marked {
  readonly value: Value;
  readonly marks: Taints;
}

const LISTED_PART = '\0listed';

function below({ name, steps, replaces, mayBeInput }: Position, step: Step): Position {
  const isNamed = !isUnnamed(step);
  return {
    name,
    steps: [...steps, readStep(step)],
    replaces: isNamed ? replaces?.extend(step) : undefined,
    mayBeInput: mayBeInput && isNamed,
  };
}

export class Instantiation {
  private resolved: Map<Origin, Value> | undefined;
  private marks: Map<Origin, Taints> | undefined;
  private made: Set<number> | undefined;

  constructor(
    private readonly inputs: Inputs,
    private readonly site: LocalCall,
    private readonly facts: CallFacts,
  ) {}

  resolve(origin: Origin): Value {
    let value = (this.resolved ??= new Map<Origin, Value>()).get(origin);
    if (!value) {
      const { parent, step } = origin;
      value = parent ? follow(this.inputs.frame, this.resolve(parent), step) : this.inputs.valueOf(origin);
      this.resolved.set(origin, value);
    }
    return value;
  }

  result(): Value {
    return this.value(this.facts.result, {
      name: RESULT,
      steps: [],
      replaces: undefined,
      mayBeInput: !this.site.guess,
    });
  }

  /** The new value of an input, or of a part of one. */
  written(origin: Origin, described: Value): Value {
    const { root: name, steps } = locate(origin);
    const isReference = origin.length === 0 && (origin.kind === 'parameter' || origin.kind === 'captured');
    return this.value(described, {
      name,
      steps,
      replaces: isReference ? undefined : origin,
      mayBeInput: origin.fieldCount === 0 && origin.kind === 'variable',
    });
  }

  /** Stores what the callee writes to an object's properties in the cells of their classes. */
  share(origin: Origin): void {
    const { graph } = this.inputs.frame;
    const { port } = graph.resultOf(this.site, locate(origin).root);
    graph.connect(input(port.origin).taints, graph.cell(undefined, Guess.None));
  }

  /** What the callee prints of its arguments. */
  printed(): Value {
    const { origin } = this.inputs.frame.graph.resultOf(this.site, SUNK).port;
    return ofType(Type.String, project(input(origin).taints, TEXT));
  }

  /** For an argument as a check has left it. It has not passed through the callee, so a trace does not say so. */
  narrowed(key: string, value: Value, steps: readonly Step[] = []): Value {
    const { type, taints, shape } = value;
    if (shape) return mapParts(value, (part, step) => this.narrowed(key, part, [...steps, readStep(step)]));
    const found = taints.map((taint) => {
      const { origin } = taint;
      if (origin.kind === 'output') return this.node(Origin.of('output', key), [...steps, TEXT], [taint]);
      if (!origin.isInput) return [taint];
      const whole = isText(origin.step) && origin.parent ? origin.parent : origin;
      return carry(textTaints(this.inputs.frame, this.resolve(whole), this.site.site), taint);
    });
    return ofType(type, found.reduce(joinTaints, NO_TAINTS));
  }

  private node(name: Origin, steps: readonly Step[], marks: Taints): Taints {
    if (marks.length === 0) return NO_TAINTS;
    const node = this.inputs.frame.graph.resultOf(this.site, name);
    const { origin } = node.port;
    node.marks = joinTaints(node.marks, name === RESULT && steps.length === 0 ? marks : textMarks(marks));
    return input((marks.some(isFreshInput) ? origin.fresh : origin).along(steps)).taints;
  }

  private value(described: Value, position: Position): Value {
    const { value, marks } = this.withoutOwnNode(described, position);
    return withTaints(value, this.node(position.name, position.steps, marks));
  }

  /** The node of a value also stands for the parts that it does not list. `marks` are for that node. */
  private withoutOwnNode(described: Value, position: Position): Marked {
    if (isInert(described)) return { value: described, marks: NO_TAINTS };
    let marks = NO_TAINTS;
    for (const mark of described.taints) {
      const { origin } = mark;
      if (origin.kind === 'output') marks = joinTaints(marks, [mark]);
      else if (origin.isInput && !origin.isExact) marks = joinTaints(marks, this.marksOfArgument(origin.root));
      this.site.readsInput ||= position.name === RESULT && origin.kind === 'output' && origin.isFresh;
    }
    const shape =
      described.shape?.isInert === false
        ? mapShape(described.shape, (part, step) => {
            if (isInert(part)) return part;
            if (!isUnnamed(step)) return this.value(part, below(position, step));
            const inner = this.withoutOwnNode(part, below(position, step));
            marks = joinTaints(marks, textMarks(inner.marks));
            return inner.value;
          })
        : described.shape;
    // Of two inputs, either may have what the other lacks.
    const isComputed = marks.length > 0 || described.taints.filter(isMove).length > 1;
    let moved = NOTHING;
    for (const { origin } of described.taints) {
      if (!origin.isInput || !origin.isExact) continue;
      const inner = this.moved(origin, described, position, isComputed);
      moved = join(moved, inner.value);
      marks = joinTaints(marks, inner.marks);
    }
    const callables = described.callables.map((callable) => {
      const steps = [...position.steps, BOUND, ...(isHidden(callable) ? [callable.target] : [])];
      return {
        target: callable.target,
        bound: this.value(callable.bound, { ...position, steps, replaces: undefined }),
      };
    });
    const objects = described.objects.reduce<readonly number[]>(
      (all, id) => union(all, [this.object(id, position)]),
      NOTHING.objects,
    );
    const taints = filterTaints(described.taints, ({ origin }) => origin.isSource);
    const own =
      shape || callables.length > 0
        ? modify(described, { taints, shape, objects, callables })
        : modify(described, { taints, objects });
    if (moved === NOTHING) return { value: own, marks };
    // The callee may have given something else instead, so a constant is no longer sure.
    const whole = withEnding(overlay(own, moved), moved);
    return { value: isComputed ? modify(whole, { type: whole.type | (described.type & Type.String) }) : whole, marks };
  }

  private marksOfArgument(root: Origin): Taints {
    let marks = (this.marks ??= new Map<Origin, Taints>()).get(root);
    if (!marks) this.marks.set(root, (marks = marksOfAll(this.inputs.frame, this.resolve(root))));
    return marks;
  }

  /** For a value that may be one of the inputs. If it `isComputed` as well, the callee may have changed any part. */
  private moved(origin: Origin, described: Value, position: Position, isComputed: boolean): Marked {
    const { frame, callee, call, positions } = this.inputs;
    const given = this.resolve(origin);
    if (origin === position.replaces)
      return isComputed ? this.absorbed(given, position) : { value: given, marks: NO_TAINTS };
    const cast = described.type === Type.Array && given.objects.length > 0 ? castToArray(frame, given) : given;
    if (!position.mayBeInput || isComputed || described.taints.length > 1 || origin.steps.some(isWildcard))
      return this.withNodes(cast, position, isComputed);
    const at = positions[origin.position] && origin.position;
    return {
      value: frame.note(cast, { action: 'through', site: call.at, subject: callee.title, callee, position: at }),
      marks: NO_TAINTS,
    };
  }

  /** Wires an old value to the node that adds to it. So a property has one node, however many calls write to it. */
  private absorbed(old: Value, position: Position): Marked {
    const { frame } = this.inputs;
    const stays = filterTaints(old.taints, ({ origin }) => origin.isFollowed || origin.isShared);
    if (stays === old.taints && !old.shape) return { value: old, marks: NO_TAINTS };
    const rest = modify(old, {
      taints: old.taints.filter((taint) => !stays.includes(taint)),
      objects: [],
      callables: [],
    });
    const { port } = frame.graph.resultOf(this.site, position.name);
    wireValue(frame, rest, port, { site: this.site.site, write: writeSteps(position.steps) });
    const { value, marks } = this.withNodes(rest, position, true);
    return {
      value: modify(value, { taints: joinTaints(value.taints, stays), objects: old.objects, callables: old.callables }),
      marks,
    };
  }

  /** One of the caller's values, with its types and objects, and with nodes in the place of its taints. */
  private withNodes(given: Value, position: Position, isChanged: boolean): Marked {
    if (!someTaint(given) && !(isChanged && given.shape)) return { value: given, marks: NO_TAINTS };
    const { frame } = this.inputs;
    const isOnlyObject = given.classes.length > 0 && (given.type & ~Type.Inert) === Type.Object;
    const identity = isOnlyObject ? filterTaints(given.taints, ({ origin }) => origin.isFollowed) : NO_TAINTS;
    let marks = identity === given.taints ? NO_TAINTS : marksOfTaints(frame, given.taints);
    if (!given.shape) return { value: modify(given, { taints: identity }), marks };
    const outline = (part: Value, step: Step): Value | undefined => {
      if (isInert(part)) return isChanged && !isUnnamed(step) ? undefined : part;
      if (!holdsCode(part)) return void (marks = joinTaints(marks, marksOfAll(frame, part)));
      const inner = this.withNodes(part, below(position, step), isChanged);
      const own = isChanged ? joinTaints(inner.marks, USUAL_FACTS.result.taints) : inner.marks;
      if (!isUnnamed(step)) return withTaints(inner.value, this.node(position.name, [...position.steps, step], own));
      marks = joinTaints(marks, textMarks(inner.marks));
      return inner.value;
    };
    const known = new Map<Step, Value>();
    for (const [step, part] of given.shape.known) {
      const kept = outline(part, step);
      if (kept) known.set(step, kept);
    }
    const { listed, rest } = given.shape;
    marks = joinTaints(marks, textMarks(marksOfTaints(frame, given.shape.keys.taints)));
    const others = join(outline(rest, REST) ?? NOTHING, UNKNOWN);
    const shape = makeShape(known, outline(listed, LISTED_PART) ?? NOTHING, others, ofType(Type.Int | Type.String));
    return {
      value: modify(given, { taints: identity, shape: known.size > 0 || !shape.isInert ? shape : undefined }),
      marks,
    };
  }

  /** The caller's number for an object that the callee has made. A clone keeps the fields that it was copied from. */
  private object(calleeId: number, position: Position): number {
    if (calleeId === SHARED_OBJECT) return calleeId;
    const { frame } = this.inputs;
    const id = objectIdAt(frame, `${this.site.site} ${calleeId}`);
    const fields = this.facts.objects[calleeId - 1];
    if (!fields || (this.made ??= new Set()).has(calleeId)) return id;
    this.made.add(calleeId);
    const copied = fields.taints.flatMap((mark) => (isMove(mark) ? [fieldsOf(frame, this.resolve(mark.origin))] : []));
    const taints = filterTaints(fields.taints, (mark) => !isMove(mark));
    const own = this.value(modify(fields, { taints }), { ...position, replaces: undefined, mayBeInput: false });
    addFields(frame, id, modify(overlay(own, joinAll(copied)), { type: Type.Object }));
    return id;
  }
}

function withTaints(value: Value, taints: Taints): Value {
  return taints.length > 0 ? modify(value, { taints: joinTaints(value.taints, taints), constants: undefined }) : value;
}

function isUnnamed(step: Step): boolean {
  return readStep(step) !== step;
}
