/* A summary cannot say what `$callback($x)` or `include $page` does. A caller that knows analyses the callee anew. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { arrayOf } from '../domain/arrays';
import { endingsOf } from '../domain/endings';
import { isHidden } from '../domain/hidden';
import { BOUND, Origin } from '../domain/origin';
import { onlyConstant } from '../domain/scalars';
import { isFreshInput, type Taint } from '../domain/taint';
import { someTaint, withoutTaints } from '../domain/traverse';
import { input, modify, NOTHING, shapeOf, UNKNOWN, type Value } from '../domain/value';
import type { Summary } from '../summary';
import { NO_VALUES, Use } from '../summary';
import { callablesOf } from './callables';
import type { Frame } from './frame';
import { MAX_SPECIALISATIONS, summariseInPlace } from './in-place';
import { Inputs } from './inputs';
import { isShort } from './keyed-loops';
import { knownRequest } from './known-request';
import { bodyOf, isToldApart } from './lookups';
import { markEscaped, sourcesOnly } from './shared-state';
import { twinInputs } from './twins';

const MAX_DEPTH = 3;

export function specialise(
  frame: Frame,
  callee: FunctionSymbol,
  general: Summary,
  inputs: Inputs,
): Summary | undefined {
  const given = decidingFacts(frame, callee, general, inputs);
  const twins = twinInputs(inputs, general);
  const isRereading = (): boolean => someTaint(general.returned, isFreshInput) && knownRequest(frame).size > 0;
  if (given.size === 0 && !((twins.size > 0 || isRereading()) && makesFewCalls(frame, callee, Use.Part)))
    return undefined;
  const depth = (frame.specialisation?.depth ?? 0) + 1;
  if (depth > MAX_DEPTH || frame.output.specialisations >= MAX_SPECIALISATIONS) return undefined;
  if (!bodyOf(frame, callee.id)) return undefined;
  // Nested ones count for more, since each level multiplies the work.
  frame.output.specialisations += depth * depth;
  const handed = new Map<Origin, Value>();
  const sourcesOf = (root: Origin): Value => {
    if (!handed.has(root)) {
      markEscaped(frame, inputs.valueOf(root), 1);
      handed.set(root, sourcesOnly(frame, inputs.kept(root, inputs.valueOf(root))));
    }
    return handed.get(root) ?? NOTHING;
  };
  const specialisation = { given, sourcesOf, request: () => knownRequest(frame), twins, depth };
  return summariseInPlace(frame, callee, specialisation);
}

function makesFewCalls(frame: Frame, { id }: FunctionSymbol, use: Use): boolean {
  return (bodyOf(frame, id)?.callCount ?? 0) <= use.valueOf();
}

/** What the caller knows of the inputs that decide what the callee does. */
function decidingFacts(
  frame: Frame,
  callee: FunctionSymbol,
  general: Summary,
  inputs: Inputs,
): ReadonlyMap<Origin, Value> {
  const valueOf = (origin: Origin): Value =>
    origin.parent ? inputs.instantiation().resolve(origin) : inputs.valueOf(origin);
  // A callback that is stored must be known to those who call it later.
  const stored = general.escaping.filter(
    ([root]) => root.kind === 'parameter' && !valueOf(root).callables.every(isHidden),
  );
  const decisive = [...general.decisive, ...stored.map(([root]) => [root, Use.Code] as const)];
  if (decisive.length === 0 || (stored.length > 0 && !makesFewCalls(frame, callee, Use.Code))) return NO_VALUES;
  const decidesCode = decisive.some(([, use]) => use === Use.Code);
  if (!decidesCode && inputs.call.isOneOfMany) return NO_VALUES;
  const keepsApart = decisive.every(([, use]) => use === Use.Key || use === Use.Names || use === Use.Mode);
  if (keepsApart && !movesTaint(general, valueOf) && !decidesOnTaint(general, inputs)) return NO_VALUES;
  const given = new Map<Origin, Value>();
  for (const [root, use] of decisive) {
    const value = valueOf(root);
    const facts = factsOf(frame, value, root, callee, use);
    if (facts) given.set(root, facts);
    else if (use !== Use.Mode && !root.parent) frame.dependsOn(value, use);
  }
  return given;
}

/** What the caller knows of an input, apart from its taint. */
function factsOf(frame: Frame, value: Value, root: Origin, callee: FunctionSymbol, use: Use): Value | undefined {
  if (use === Use.Names) return namesOf(value, root);
  if (use === Use.Mode) return onlyConstant(value) === undefined ? undefined : value;
  if (
    use !== Use.Receiver &&
    value.constants?.length &&
    value.type & (Type.String | Type.Int) &&
    !(value.type & (Type.Array | Type.Object))
  )
    return value;
  if (root.parent && use === Use.Receiver) return isExact(value) ? instanceFacts(value) : undefined;
  if (root.parent) return endingsOf(value).length > 0 ? withoutTaints(value) : undefined;
  if (use === Use.Key || use === Use.Part) return undefined;
  const callables = value.callables.length > 0 || value.shape?.known.size === 2 ? callablesOf(frame, value) : [];
  if (callables.length > 0) {
    const boundOf = (bound: Value): Value =>
      value.callables.length > 0 && bound !== NOTHING
        ? input(root.extend(BOUND))
        : modify(bound, { shape: undefined, taints: [] });
    return modify(UNKNOWN, { callables: callables.map(({ target, bound }) => ({ target, bound: boundOf(bound) })) });
  }
  const isDeclared = callee.signature.parameters[root.position]?.type?.classes.length;
  const saysMore =
    root.kind === 'this' || isDeclared
      ? isExact(value) && (callee.signature.isStatic || isToldApart(frame, value.classes))
      : true;
  return value.classes.length > 0 && saysMore ? instanceFacts(value) : undefined;
}

function isExact({ classes }: Value): boolean {
  return classes.length > 0 && classes.every((entry) => entry.startsWith('='));
}

function instanceFacts({ classes }: Value): Value {
  return modify(UNKNOWN, { type: Type.Object, classes });
}

/** A short array with its keys, and an input under each that is not a name. */
function namesOf(array: Value, root: Origin): Value | undefined {
  if (isShort(array, true)) return array;
  if (!isShort(array, false)) return undefined;
  return arrayOf(new Map([...shapeOf(array).known.keys()].map((key) => [key, input(root.extend(key))])));
}

/** Knowing a key only helps to keep taint apart, so there must be some. */
function movesTaint(
  { returned, sinks, fields, assigned, escaping, relays }: Summary,
  valueOf: (root: Origin) => Value,
): boolean {
  const isFed = ({ origin }: Taint): boolean => !origin.isInput || mayHoldTaint(valueOf(origin.root));
  const written = [...fields.values(), ...assigned.values()];
  return (
    someTaint(returned, isFed) ||
    sinks.some(isFed) ||
    relays.size > 0 ||
    written.some((value) => someTaint(value, (taint) => taint.origin.kind !== 'this' && isFed(taint))) ||
    escaping.some(([root]) => someTaint(valueOf(root)))
  );
}

function mayHoldTaint(value: Value): boolean {
  return value.objects.length + value.classes.length + value.callables.length > 0 || someTaint(value);
}

/** What `matches($pattern, $text)` shows of a text, or where `query($format, $text)` puts it, is up to the first argument. */
function decidesOnTaint({ returned, sinks, decisive }: Summary, { positions }: Inputs): boolean {
  const isTest = (returned.type & Type.Bool) !== 0 && (returned.type & ~Type.Inert) === 0;
  return (
    (isTest || sinks.length > 0) &&
    decisive.some(([, use]) => use === Use.Mode) &&
    positions.some((actual) => actual?.value.taints.length)
  );
}
