/* PHP's own constructs, such as `echo` and a call by a computed name, have models as functions do. */
import type { Site } from '../../../syntax/ir';
import { partAlong } from '../../domain/arrays';
import { NAME } from '../../domain/origin';
import { UNKNOWN, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import { invokeNamed } from './alternatives';
import type { Actual } from './arguments';

const CONSTRUCT_TITLES: Record<string, string | undefined> = {
  shell_exec: 'the backtick operator',
  '{call}': 'the name of a called function',
  '{item}': 'this item of an array',
  '{new}': 'the name of a class',
};

export function callConstruct(frame: Frame, name: string, actuals: readonly Actual[], at: Site): Value {
  const model = frame.program.models.functions.get(name);
  return model
    ? invokeNamed(frame, [{ title: CONSTRUCT_TITLES[name] ?? name, model }], 'function', name, () => [name], {
        at,
        actuals,
        isConstruct: true,
      })
    : UNKNOWN;
}

export function checkConstruct(frame: Frame, name: string, value: Value, site: Site): void {
  callConstruct(frame, name, [{ value, site }], site);
}

/** Checks a value that names a function, method or class. An object names nothing. */
export function checkName(frame: Frame, construct: string, value: Value, site: Site): void {
  const name = partAlong(value, NAME);
  if (name.taints.length > 0) checkConstruct(frame, construct, name, site);
}
