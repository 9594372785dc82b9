/* What a model's `rules()` and `scenarios()` say of its attributes. */
import {
  elementsOf,
  knownElements,
  partAt,
  shapeOf,
  stringsOf,
  Type,
  type Call,
  type Surroundings,
  type Value,
} from '../../plugin';
import { writtenArrays } from './code';

export interface Rule {
  /** With a `!` before it, one is validated but not loaded. Undefined if the list is computed. */
  readonly attributes: readonly string[] | undefined;
  /** A name, a class or a closure. */
  readonly validator: Value;
  readonly options: Value;
}

export function ruleOf(attributes: Value, validator: Value, options: Value): Rule {
  const names = knownElements(attributes) ?? [attributes];
  const isKnown = names.every((name) => stringsOf(name).length > 0);
  return { attributes: isKnown ? names.flatMap(stringsOf) : undefined, validator, options };
}

/** The array is a list of rules, or a single one that is added to such a list. */
export function rulesIn(array: Value): Rule[] {
  const { known } = shapeOf(array);
  const validator = known.get('1');
  if (validator && validator.type !== Type.Array && known.get('0')?.shape?.known.get('0')?.type !== Type.Array)
    return [ruleOf(partAt(array, '0'), validator, array)];
  return [...known.values()].flatMap((each) => (each.type === Type.Array ? rulesIn(each) : []));
}

export function rulesOf(surroundings: Surroundings, model: Value): Rule[] {
  return surroundings.codeOf(model, 'rules').flatMap((code) => writtenArrays(surroundings, code).flatMap(rulesIn));
}

export function rulesFor(rules: readonly Rule[], name: string): Rule[] {
  return rules.filter(({ attributes }) => attributes?.some((each) => each === name || each === `!${name}`));
}

export function attributesIn(rules: readonly Rule[]): string[] {
  return [...new Set(rules.flatMap(({ attributes = [] }) => attributes.map((name) => name.replace(/^!/, ''))))];
}

/** The attributes that `load()` sets in some scenario. `all` gives those that a computed list may have. */
export function safeAttributes(call: Call, model: Value, rules: readonly Rule[], all: () => string[]): string[] {
  const scenarios = call.codeOf(model, 'scenarios');
  const listed = scenarios
    .flatMap((code) => writtenArrays(call, code))
    .flatMap((array) => [...stringsOf(elementsOf(array)), ...stringsOf(elementsOf(elementsOf(array)))]);
  const isReplaced = listed.length > 0 && !scenarios.at(-1)?.body.callees.some((name) => name.endsWith('::scenarios'));
  const ruled = isReplaced ? [] : rules.flatMap(({ attributes }) => attributes ?? all());
  const names = [...listed, ...ruled];
  return [...new Set(names)].filter(
    (name) => /^\w+$/.test(name) && (listed.includes(name) || !ruled.includes(`!${name}`)),
  );
}
