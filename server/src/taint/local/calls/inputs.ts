/* What a callee's inputs are in one call. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Parameter, Typed } from '../../../syntax/ir';
import { arrayOf, asArray, EMPTY_ARRAY } from '../../domain/arrays';
import { join, partAt } from '../../domain/operations';
import { ALL_CAPTURED, ALL_VARIABLES, EXTRA_ARGUMENTS, Origin, THIS, type Step } from '../../domain/origin';
import { constant, input, makeShape, NOTHING, shapeOf, UNKNOWN, type Value } from '../../domain/value';
import { isCarried } from '../../graph/cells';
import { keyStep } from '../../graph/paths';
import { classConstantValue, constantValue } from '../eval/constants';
import { instanceOf, isDeclaredObject, resolveClass, scopeOf } from '../eval/declared-types';
import type { Frame } from '../frame';
import { capturesOf } from '../lookups';
import { carried } from '../state/carried';
import { globalSlot, relaysGlobal, unrelayedGlobal } from '../state/globals';
import { EXTRACTED, readVariable } from '../state/reads';
import type { Wiring } from '../wires/wiring';
import type { Invocation, Positions } from './arguments';
import { isClosureOf, lastingReference } from './callables';

/** The caller's values for a callee's inputs. */
export class Inputs {
  constructor(
    readonly frame: Frame,
    readonly callee: FunctionSymbol,
    readonly call: Invocation,
    readonly positions: Positions,
  ) {}

  /** The positions of the arguments that a parameter collects, if it collects several. */
  collected({ kind, position }: Origin): number[] | undefined {
    const collects =
      kind === 'parameter' && (position === EXTRA_ARGUMENTS || this.callee.signature.parameters[position]?.variadic);
    return collects
      ? [...this.positions.keys()].slice(position < 0 ? this.callee.signature.parameters.length : position)
      : undefined;
  }

  valueOf(root: Origin): Value {
    const { frame, callee, call, positions } = this;
    const collected = this.collected(root);
    if (collected) {
      return arrayOf(
        new Map(collected.map((position) => [this.keyOf(root, position), positions[position]?.value ?? UNKNOWN])),
      );
    }
    switch (root.kind) {
      case 'parameter':
        return positions[root.position]?.value ?? this.defaultOf(callee.signature.parameters[root.position]);
      case 'this':
        if (call.receiver ?? call.bound) return call.receiver ?? partAt(call.bound ?? UNKNOWN, 'this');
        return call.lateClasses?.length ? instanceOf(call.lateClasses) : UNKNOWN;
      case 'captured':
        if (!this.sharesVariable(root.name))
          return join(call.bound ? partAt(call.bound, root.name) : UNKNOWN, lastingReference(frame, callee, root.name));
        return readVariable(frame, frame.state.slot(root.name), call.at);
      case 'global':
        if (isCarried(root.name)) return carried(frame, root.name);
        return relaysGlobal(frame, root.name)
          ? frame.state.get(globalSlot(frame, root.name))
          : unrelayedGlobal(frame, root.name);
      default:
        if (root === ALL_VARIABLES) return call.variables ?? UNKNOWN;
        return call.variables
          ? partAt(call.variables, root.name)
          : readVariable(frame, frame.state.slot(root.name), call.at);
    }
  }

  private defaultOf(parameter: Parameter | undefined): Value {
    const { frame, callee } = this;
    const { default: fallback, defaultNames, defaultMember, isEmptyByDefault } = parameter ?? {};
    if (isEmptyByDefault) return EMPTY_ARRAY;
    if (defaultNames) return constantValue(frame, defaultNames);
    if (!defaultMember) return fallback === undefined ? UNKNOWN : constant(fallback);
    const [owner, name] = defaultMember;
    const [key] = resolveClass(frame, owner, scopeOf(callee));
    return key === undefined ? UNKNOWN : classConstantValue(frame, key, name);
  }

  /** Under which a parameter collects an argument. */
  private keyOf(root: Origin, position: number): string {
    return this.positions[position]?.name ?? String(position - Math.max(root.position, 0));
  }

  argumentValues(): Value[] {
    return this.callee.signature.parameters.map(({ variadic }, at) =>
      variadic ? UNKNOWN : this.valueOf(Origin.of('parameter', at)),
    );
  }

  receiver(): Value | undefined {
    const { receiver, bound, lateClasses } = this.call;
    return (receiver ?? bound ?? lateClasses?.length) ? this.valueOf(THIS) : undefined;
  }

  /** Visits all that the call gives to the callee. */
  forEachPassed(globals: readonly Origin[], visit: (root: Origin, value: Value, wiring: Wiring) => void): void {
    const { callee, call, positions } = this;
    const { parameters, kind } = callee.signature;

    positions.forEach((actual, at) => {
      if (!actual) return;
      const { root, key } = parameterFor(parameters, at);
      const parameter = parameters[root.position];
      const write = key === undefined ? undefined : [keyStep(actual.name ?? key)];
      const isUntyped = !parameter || !namesClass(parameter);
      const isObject = !write && isDeclaredObject(this.frame, parameter?.type);
      visit(root, actual.value, { site: actual.site, write, isUntyped, isObject });
    });
    const site = call.at;
    if (call.receiver ?? call.bound) visit(THIS, this.valueOf(THIS), { site, isObject: true });
    if (kind === 'closure') visit(ALL_CAPTURED, this.captures(), { site });
    if (kind === 'script') visit(ALL_VARIABLES, call.variables ?? this.variables(), { site, isUntyped: true });
    for (const root of globals) visit(root, this.valueOf(root), { site });
  }

  private captures(): Value {
    const { frame, callee, call } = this;
    const names = [...(call.references ?? []), ...capturesOf(frame, callee.id).map(({ name }) => name)];
    return arrayOf(new Map(names.map((name) => [name, this.valueOf(Origin.of('captured', name))])));
  }

  /** All of the caller's, for a file that it includes. */
  private variables(): Value {
    const { frame, call } = this;
    const { state, fn, program } = frame;
    const known = new Map<Step, Value>();
    for (let slot = 0; slot < state.size; slot++) {
      const name = state.nameOf(slot);
      const isKnown = frame.isScript
        ? state.isChanged(slot) || frame.heap.aliases.has(slot)
        : slot < fn.body.variables.length || state.isChanged(slot);
      if (isKnown && !name.includes(' ') && !program.models.superglobals.has(name))
        known.set(name, readVariable(frame, slot, call.at));
    }
    if (!frame.isScript && fn.signature.className !== undefined) known.set('this', state.get(state.slot('this')));
    const extracted = state.has(EXTRACTED) ? state.get(state.slot(EXTRACTED)) : NOTHING;
    const others = join(asArray(extracted), frame.isScript ? input(ALL_VARIABLES) : EMPTY_ARRAY);
    const { known: named, listed, rest, keys } = shapeOf(others);
    // `modify` would merge the parts of a script with many variables.
    return { ...others, shape: makeShape(new Map([...named, ...known]), listed, rest, keys) };
  }

  sharesVariable(name: string): boolean {
    return isClosureOf(this.frame, this.callee) && this.call.references?.includes(name) === true;
  }
}

/** The input that takes the argument at a position and, if it collects several, the key that this one gets. */
export function parameterFor(parameters: readonly Parameter[], at: number): { root: Origin; key?: string } {
  const last = parameters.length - 1;
  if (parameters[last]?.variadic && at >= last) return { root: Origin.of('parameter', last), key: String(at - last) };
  return at <= last
    ? { root: Origin.of('parameter', at) }
    : { root: Origin.of('parameter', EXTRA_ARGUMENTS), key: String(at) };
}

export function namesClass({ type, docType }: Typed): boolean {
  return Boolean(type?.classes.length) || Boolean(docType?.classes.length) || Boolean(docType?.element?.classes.length);
}
