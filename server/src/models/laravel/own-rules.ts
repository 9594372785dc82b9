/* Validation rules that are closures or objects. */
import { CLEAN, constant, each, Kind, ofType, tupleOf, Type, type Call, type Model, type Value } from '../../plugin';
import { classNamesOf } from './classes';
import { isClosure } from './operations';

/** A value for which a rule calls `$fail` gets no further, so the rule is given a callback that ends the script. */
const FAILS = 'Illuminate\\Validation\\fail';

/** Laravel's rules that are objects, each with a rule that says as much. */
const RULE_CLASSES: Record<string, string | undefined> = {
  ...each('in enum', 'in'),
  ...each('date numeric', 'numeric'),
  ...each('file imagefile dimensions', 'file'),
  exists: 'exists',
  anyof: 'any_of',
  stringrule: 'string_rule',
  ...each('excludeif excludeunless', 'exclude_if'),
};

export function isRuleObject({ type, classes, callables }: Value): boolean {
  return type === Type.Object && classes.length + callables.length > 0;
}

/** Undefined for a rule that is not Laravel's own. */
export function writtenAs(rule: Value): string | undefined {
  const [name] = classNamesOf(rule).flatMap(
    (key) => /^illuminate\\validation\\(?:rules\\)?(\w+)$/.exec(key)?.[1] ?? [],
  );
  return name === undefined ? undefined : (RULE_CLASSES[name] ?? '');
}

export function afterOwnRule(call: Call, value: Value, rule: Value): Value {
  const args = [ofType(Type.String), value, constant(FAILS)];
  const [validates, invoked, passes] = ['validate', '__invoke', 'passes']
    .map((name) => tupleOf([rule, constant(name)]))
    .map((method) => (rule.classes.length > 0 && call.hasCode(method) ? method : undefined));
  const callback = isClosure(rule) ? rule : (validates ?? invoked);
  if (callback) return call.checkedBy(callback, args, 1);
  return passes
    ? call.checkedBy(passes, args.slice(0, 2), 1, true)
    : call.unjudged(value, Kind.Input, 'a validation rule');
}

export const ownRules: Model = {
  functions: { [FAILS]: { ...CLEAN, exits: true } },
  purposeOf: (name) => (name === 'passes' ? { checks: Kind.Input } : undefined),
};
