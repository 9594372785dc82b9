/* What a callee's inputs are in one call. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { arrayOf } from '../domain/arrays';
import { ALL_ARGUMENTS, ALL_VARIABLES, Origin } from '../domain/origin';
import { classKey, constant, join, partAt, UNKNOWN, type Value } from '../domain/value';
import type { Event } from '../trace/cause';
import type { Invocation, Positions } from './arguments';
import { isClosureOf, lastingReference } from './callables';
import { constantValue } from './constants';
import { instanceOf } from './declared-types';
import type { Frame } from './frame';
import { globalSlot, relaysGlobal, unrelayedGlobal } from './globals';
import { Instantiation } from './instantiate';
import { lineageOf } from './lookups';
import { readVariable } from './reads';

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
      kind === 'parameter' && (position === ALL_ARGUMENTS || this.callee.signature.parameters[position]?.variadic);
    return collects ? [...this.positions.keys()].slice(Math.max(position, 0)) : undefined;
  }

  /** `only` leaves out all collected arguments but one. */
  valueOf(root: Origin, only?: number): Value {
    const { frame, callee, call, positions } = this;
    const collected = this.collected(root);
    if (collected) {
      const valueAt = (position: number): Value =>
        (only === undefined || only === position ? positions[position]?.value : undefined) ?? UNKNOWN;
      return arrayOf(
        new Map(collected.map((position, index) => [positions[position]?.name ?? String(index), valueAt(position)])),
      );
    }
    switch (root.kind) {
      case 'parameter': {
        const { default: fallback, defaultNames } = callee.signature.parameters[root.position] ?? {};
        const given = positions[root.position]?.value ?? (defaultNames && constantValue(frame, defaultNames));
        return given ?? (fallback === undefined ? UNKNOWN : constant(fallback));
      }
      case 'this':
        if (call.receiver ?? call.bound) return call.receiver ?? partAt(call.bound ?? UNKNOWN, 'this');
        return call.lateClasses?.length ? instanceOf(call.lateClasses) : UNKNOWN;
      case 'captured':
        if (!this.sharesVariable(root.name))
          return join(call.bound ? partAt(call.bound, root.name) : UNKNOWN, lastingReference(frame, callee, root.name));
        return readVariable(frame, frame.state.slot(root.name), call.at);
      case 'global':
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

  /** Notes, for a trace, that the callee keeps an input. */
  kept(root: Origin, value: Value): Value {
    const { frame, callee, call, positions } = this;
    const site = positions[root.position]?.site;
    const action = site === undefined ? 'passed' : 'stored';
    return frame.note(value, { action, site: site ?? call.at, call: call.at, subject: callee.title, callee });
  }

  sharesVariable(name: string): boolean {
    return isClosureOf(this.frame, this.callee) && this.call.references?.includes(name) === true;
  }

  instantiation(only?: number): Instantiation {
    const { frame, callee, call, positions } = this;
    const describe = (origin: Origin, isStored: boolean): Omit<Event, 'fn'> => {
      const argument = positions[origin.position];
      const about = { subject: callee.title, callee, position: argument && origin.position };
      if (!origin.isInput) return { ...about, action: 'result', site: call.at };
      if (isStored && argument) return { ...about, action: 'stored', site: argument.site, call: call.at };
      return { ...about, action: 'through', site: call.at };
    };
    return new Instantiation(
      frame,
      (root) => (only === undefined ? this.valueOf(root) : this.valueOf(root, only)),
      call.at,
      describe,
    );
  }

  /** A parameter declared with an object's class has had that case analysed in the callee. */
  isConvertedByCallee({ parent, kind, position }: Origin): boolean {
    const value = this.positions[position]?.value;
    const { type, docType } = this.callee.signature.parameters[position] ?? {};
    if (kind !== 'parameter' || parent?.parent || value?.type !== Type.Object || value.classes.length === 0)
      return false;
    const declared = [...(type?.classes ?? []), ...(docType?.classes ?? [])].map((name) => name.toLowerCase());
    const isCovered = (entry: string): boolean =>
      lineageOf(this.frame, classKey(entry)).some((name) => declared.includes(name));
    return declared.length > 0 && value.taints.every(({ origin }) => origin.isExact) && value.classes.every(isCovered);
  }
}
