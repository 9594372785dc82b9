/* Actions and filters, which are calls of their subscribers. */
import {
  CLEAN,
  each,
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

const subscribes: CallModel = {
  ...CLEAN,
  evaluate(call) {
    // A loader's hooks are known only where it is given them.
    if (stringsOf(call.arg(0)).length === 0) call.enrol('subscriber of any hook', call.arg(1));
    for (const hook of stringsOf(call.arg(0))) {
      call.subscribe(hook, call.arg(1));
      for (const name of stringsOf(call.arg(1)).filter((each) => PROTECTIVE.test(each) || MAY_PROTECT.test(each)))
        call.subscribe(`${PROTECTIVE.test(name) ? 'protecting' : 'cleaning'} ${hook}`, call.arg(1));
      for (const role of rolesOfHook(hook)) call.enrol(role, call.arg(1));
    }
    return undefined;
  },
};

function published(call: Call, args: Value, hooks = call.arg(0)): Value {
  return joinAll(stringsOf(hooks).map((hook) => call.publish(hook, [], args)));
}

const rest = (call: Call): Value => tupleOf(call.args.slice(1));

/** No filter need be there, so the value may come back as it was. */
function filtered(call: Call, args: Value): Value {
  const value = partAt(args, '0');
  const changed = published(call, args);
  // An object comes back as itself, and an array with its keys.
  const added = value.classes.length > 0 ? NOTHING : value.shape && changed.shape ? changed : call.text(changed);
  const { taints, shape } = join(loosen(value), loosen(added));
  const result = modify(loosen(value), { taints, shape: added === changed ? shape : loosen(value).shape });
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
    evaluate: (call) =>
      void (someTaint(call.arg(hookAt + 1)) && published(call, call.arg(hookAt + 1), call.arg(hookAt))),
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
