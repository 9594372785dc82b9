/* Actions and filters, which are calls of their subscribers. */
import {
  CLEAN,
  each,
  Guess,
  join,
  joinAll,
  loosen,
  modify,
  NOTHING,
  onlyConstant,
  partAt,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  withEnding,
  withGuess,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { rolesOfHook } from './core-hooks';
import { ATTRIBUTE } from './escapers';

/** A filter that is there to make the value safe, and which all others thus precede or trust. */
const PROTECTIVE =
  /^(?:esc_(?:html|attr|url|textarea|js)|wp_kses_(?:post|data)|wp_filter_(?:post_|nohtml_)?kses|wp_strip_all_tags|sanitize_text_field|absint|intval)$/;

/** The project's own. What it really does decides, as it is run. */
const MAY_PROTECT = /kses|sanitiz|escape|(?:^|_)esc(?:_|$)/;

/** WordPress itself subscribes `esc_html` to these. */
const ESCAPED_HOOK = /^(?:widget_title|wp_title|document_title|bloginfo)$/;

/** These see all that is saved under one key. */
const SANITIZES_SAVED = /^(?:(?:sanitize|pre_update)_option|sanitize_((?:post|user|term|comment)_meta))_(.+)$/;

/** A callback for more hooks only wants to be run, and would seem to hand what one passes to another. */
const MAX_HOOKS = 12;

/** A hook's name, with `*` for what is computed. */
function namesOf(call: Call, position: number): readonly string[] {
  const known = stringsOf(call.arg(position));
  if (known.length > 0 || call.arg(position).type !== Type.String) return known;
  return call.keysAt(position).map((pattern) => pattern.replace(/\{[^}]*\}/g, '*'));
}

/** The patterns such as `shop_field_*` that a name fits. One word alone is the plugin's name, and would fit all its hooks. */
function familiesOf(hook: string): string[] {
  const [start = ''] = hook.split('*');
  return [...start.matchAll(/(?<=[a-z\d])[_/-]/gi)].slice(1).map(({ index }) => `${start.slice(0, index + 1)}*`);
}

const subscribes: CallModel = {
  ...CLEAN,
  evaluate(call) {
    // A loader's hooks are known only where it is given them.
    if (stringsOf(call.arg(0)).length === 0) call.enrol('subscriber of any hook', call.arg(1));
    const isForAll = stringsOf(call.arg(0)).length > MAX_HOOKS;
    for (const family of namesOf(call, 0).flatMap(familiesOf)) call.subscribe(family, call.arg(1));
    for (const hook of stringsOf(call.arg(0))) {
      call.subscribe(hook, call.arg(1));
      for (const name of stringsOf(call.arg(1)).filter((each) => PROTECTIVE.test(each) || MAY_PROTECT.test(each)))
        call.subscribe(`${PROTECTIVE.test(name) ? 'protecting' : 'cleaning'} ${hook}`, call.arg(1));
      const [, type = 'option', key] = SANITIZES_SAVED.exec(hook) ?? [];
      if (key !== undefined) call.subscribe(`sanitize ${type.replace('_', ' ')} ${key}`, call.arg(1));
      for (const role of isForAll ? [] : rolesOfHook(hook)) call.enrol(role, call.arg(1));
    }
    return undefined;
  },
};

function published(call: Call, args: Value, hookAt = 0): Value {
  if (call.arg(hookAt).constants) return joinAll(namesOf(call, hookAt).map((hook) => call.publish(hook, [], args)));
  const families = someTaint(args) ? namesOf(call, hookAt).filter((name) => familiesOf(name).includes(name)) : [];
  const results = families.map((family) => call.publish(family, [], withGuess(args, Guess.ComputedKey)));
  // The hooks of a family are not all meant, and each may give something else.
  return withGuess(joinAll(results), Guess.UnknownListener);
}

const rest = (call: Call): Value => tupleOf(call.args.slice(1));

/** No filter need be there, so the value may come back as it was. */
function filtered(call: Call, args: Value): Value {
  const value = partAt(args, '0');
  const changed = published(call, args);
  // An object comes back as itself, and an array with its keys.
  const keepsKeys = value.type & Type.Array && changed.type & Type.Array && changed.classes.length === 0;
  const added = value.classes.length > 0 ? NOTHING : keepsKeys ? changed : call.text(changed);
  const { taints, shape } = join(loosen(value), loosen(added));
  const loose = modify(loosen(value), { taints, shape: added === changed ? shape : loosen(value).shape });
  const result = withEnding(loose, value);
  if (ESCAPED_HOOK.test(String(onlyConstant(call.arg(0))))) return call.text(result, ATTRIBUTE);
  return ['cleaning', 'protecting'].reduce((before, duty) => {
    const outcomes = stringsOf(call.arg(0)).map((hook) => call.publish(`${duty} ${hook}`, [], tupleOf([before])));
    return outcomes.length > 0 && !outcomes.includes(NOTHING) ? joinAll(outcomes) : before;
  }, result);
}

/** The action runs in a later request, with the arguments that follow its name. */
function schedules(hookAt: number): CallModel {
  return {
    ...CLEAN,
    evaluate: (call) => void (someTaint(call.arg(hookAt + 1)) && published(call, call.arg(hookAt + 1), hookAt)),
  };
}

export const hooks: Model = {
  functions: {
    ...each('add_action add_filter', subscribes),
    do_action: { ...CLEAN, evaluate: (call) => void published(call, rest(call)) },
    ...each<CallModel>('do_action_ref_array do_action_deprecated', {
      ...CLEAN,
      evaluate: (call) => void published(call, call.arg(1)),
    }),
    wp_schedule_single_event: schedules(1),
    wp_schedule_event: schedules(2),
    apply_filters: { evaluate: (call) => filtered(call, rest(call)) },
    ...each<CallModel>('apply_filters_ref_array apply_filters_deprecated', {
      evaluate: (call) => filtered(call, call.arg(1)),
    }),
    ...each(
      'remove_action remove_filter remove_all_actions remove_all_filters has_action has_filter did_action doing_action doing_filter current_filter',
      CLEAN,
    ),
  },
};
