/* Functions that a framework calls: those with a role in a model, and the subscribers of events. */
import type { Expression, Parameter, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn } from '../../../syntax/walk';
import { Guess } from '../../domain/guesses';
import { keysWith } from '../../domain/keys';
import { Kind } from '../../domain/kinds';
import { PASSED_REQUEST, REQUEST } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { filterTaints, mapTaints, taintOf } from '../../domain/taint';
import { mapAllTaints, withGuess } from '../../domain/traverse';
import { UNKNOWN, type Value } from '../../domain/value';
import type { Call } from '../../spec/call';
import type { Role } from '../../spec/model';
import { ownObject } from '../eval/declared-types';
import type { Frame } from '../frame';
import { lineageOf } from '../lookups';
import { showToModel } from '../modelled/shown-values';
import { sourcesFor, sourceValue } from '../wires/sources';

export const rolesKey = keysWith('roles of ');

export function roleNames(frame: Frame): readonly string[] {
  const {
    fn,
    program: { models },
  } = frame;
  if (!frame.roleNames) {
    const lineage =
      fn.signature.className === undefined
        ? []
        : ownObject(frame, UNKNOWN).classes.flatMap((key) => lineageOf(frame, key));
    const given = models.rolesOf({ path: fn.path, name: fn.signature.name, signature: fn.signature, lineage });
    frame.roleNames = [...given, ...stringsOf(frame.world.shared(rolesKey(fn.id)))];
  }
  return frame.roleNames;
}

export function rolesOf(frame: Frame): Role[] {
  const { roles } = frame.program.models;
  return (frame.roles ??= roles.size === 0 ? [] : roleNames(frame).flatMap((name) => roles.get(name) ?? []));
}

/** A framework calls it, or it subscribes to an event. */
export function hasRole(frame: Frame): boolean {
  return roleNames(frame).length > 0;
}

export function mutedKinds(frame: Frame): Kind {
  return rolesOf(frame).reduce((kinds, { mutes = Kind.None }) => kinds | mutes, Kind.None);
}

export function checkReturned(frame: Frame, value: Value, expression: Expression): void {
  for (const { returns } of rolesOf(frame)) {
    if (!returns) continue;

    const model = { evaluate: (call: Call): Value => (returns(call), UNKNOWN) };
    showToModel(frame, { title: `the result of ${frame.fn.title}`, model }, value, expression);
  }
}

export function noteLeaving(frame: Frame, at: Site): void {
  for (const { leaves } of rolesOf(frame)) {
    if (!leaves) continue;
    const model = { evaluate: (call: Call): Value => (leaves(call), UNKNOWN) };
    showToModel(frame, { title: `the end of ${frame.fn.title}`, model }, UNKNOWN, { op: 'literal', at, value: null });
  }
}

/** A function that takes an object there is not one to which the framework passes text. */
function isUsedAsObject({ fn: { body } }: Frame, slot: number): boolean {
  const isParameter = (each: Expression): boolean => each.op === 'variable' && each.slot === slot;
  const expressions = expressionsIn(body);
  const asObject = expressions.filter(
    (each) => (each.op === 'property' || each.op === 'methodCall') && isParameter(each.object),
  );
  return asObject.length > 0 && asObject.length === expressions.filter(isParameter).length;
}

export function passedByFramework(frame: Frame, parameter: Parameter, position: number): Value[] {
  return rolesOf(frame).flatMap((role) => {
    const surroundings = frame.interpreter.surroundings(frame, position);
    const facts = { parameter, signature: frame.fn.signature };
    // Plugins may take these out of the object, so they must work without it.
    const detached = { ...sourcesFor(frame), instance: surroundings.instance.bind(surroundings) };
    const passed = role.parameter?.(position, Object.assign(surroundings, facts, detached));
    if (passed === undefined) return [];
    const value = typeof passed === 'string' ? sourceValue(frame, passed) : passed;
    const isMisfit = value.type === Type.String && isUsedAsObject(frame, position);
    return mapAllTaints(isMisfit ? withGuess(value, Guess.RareSource) : value, (taints) =>
      mapTaints(taints, (taint) => (taint.origin === REQUEST ? taintOf(PASSED_REQUEST, taint) : taint)),
    );
  });
}

/** The project's own callers pass their own arguments, and get nothing back of the framework's. */
export function withoutPassed(frame: Frame, returned: Value): Value {
  if (!frame.roles?.length) return returned;
  return mapAllTaints(returned, (taints) => filterTaints(taints, ({ origin }) => origin !== PASSED_REQUEST));
}
