/* Actions and filters, which are calls of their subscribers, and the other callbacks that WordPress runs. */
import {
  CLEAN,
  each,
  join,
  joinAll,
  keeping,
  Kind,
  loosen,
  modify,
  NOTHING,
  partAt,
  stringsOf,
  tupleOf,
  Type,
  withoutParameters,
  type Call,
  type CallModel,
  type Model,
  type Passing,
  type Role,
  type Value,
} from '../../plugin';

/** A filter that is there to make the value safe, and which all others thus precede or trust. */
const PROTECTIVE =
  /^(?:esc_(?:html|attr|url|textarea|js)|wp_kses_(?:post|data)|wp_filter_(?:post_|nohtml_)?kses|wp_strip_all_tags|sanitize_text_field|absint|intval)$/;

/** The project's own. What it really does decides, as it is run. */
const MAY_PROTECT = /kses|sanitiz|escape|(?:^|_)esc_/;

const MARKUP_FILTER =
  /^(?:the_content|the_excerpt|the_title|widget_text|widget_title|comment_text|admin_footer_text|login_message)$/;
/** What these return is included. */
const TEMPLATE_FILTER =
  /^(?:template_include|(?:index|404|archive|author|category|tag|taxonomy|home|frontpage|page|search|single|singular|comments)_template)$/;
/** What these return becomes part of a query. */
const CLAUSE_FILTER =
  /^(?:posts_(?:where|join|orderby|groupby|fields|distinct|search|search_orderby|clauses)(?:_paged|_request)?|posts_request|post_limits(?:_request)?|(?:comments|terms)_clauses)$/;

const subscribes: CallModel = {
  ...CLEAN,
  evaluate(call) {
    for (const hook of stringsOf(call.arg(0))) {
      call.subscribe(hook, call.arg(1));
      for (const name of stringsOf(call.arg(1)).filter((each) => PROTECTIVE.test(each) || MAY_PROTECT.test(each)))
        call.subscribe(`${PROTECTIVE.test(name) ? 'protecting' : 'cleaning'} ${hook}`, call.arg(1));
      if (MARKUP_FILTER.test(hook)) call.enrol('markup', call.arg(1));
      if (TEMPLATE_FILTER.test(hook)) call.enrol('template', call.arg(1));
      if (CLAUSE_FILTER.test(hook)) call.enrol('clause', call.arg(1));
    }
    return undefined;
  },
};

function published(call: Call, args: Value): Value {
  return joinAll(stringsOf(call.arg(0)).map((hook) => call.publish(hook, [], args)));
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
  return ['cleaning', 'protecting'].reduce((before, duty) => {
    const outcomes = stringsOf(call.arg(0)).map((hook) => call.publish(`${duty} ${hook}`, [], tupleOf([before])));
    return outcomes.length > 0 && !outcomes.includes(NOTHING) ? joinAll(outcomes) : before;
  }, result);
}

function enrols(role: string, callable: (call: Call) => Value): CallModel {
  return { ...CLEAN, evaluate: (call) => void call.enrol(role, callable(call)) };
}

const returnsInto =
  (kind: Kind) =>
  (call: Call): void =>
    call.check(0, kind, withoutParameters(call.arg(0)));

/** Anyone who may draft a post writes them. */
const attributes = (passing: Passing): Value =>
  modify(passing.text(passing.source('request'), keeping(Kind.Tainted & ~Kind.Redirect)), { type: Type.Array });

const ROLES: Record<string, Role> = {
  shortcode: {
    parameter: (position, passing) => (position === 0 ? attributes(passing) : undefined),
    returns: returnsInto(Kind.Html),
  },
  template: { returns: returnsInto(Kind.Path) },
  clause: { returns: returnsInto(Kind.Sql) },
  markup: { returns: returnsInto(Kind.Html) },
};

export const hooks: Model = {
  functions: {
    ...each('add_action add_filter', subscribes),
    do_action: { ...CLEAN, evaluate: (call) => void published(call, rest(call)) },
    ...each<CallModel>('do_action_ref_array do_action_deprecated', {
      ...CLEAN,
      evaluate: (call) => void published(call, call.arg(1)),
    }),
    apply_filters: { evaluate: (call) => filtered(call, rest(call)) },
    ...each<CallModel>('apply_filters_ref_array apply_filters_deprecated', {
      evaluate: (call) => filtered(call, call.arg(1)),
    }),
    ...each('remove_action remove_filter has_action has_filter did_action doing_action current_filter', CLEAN),
    add_shortcode: enrols('shortcode', (call) => call.arg(1)),
    ...each(
      'register_block_type register_block_type_from_metadata',
      enrols('shortcode', (call) => partAt(call.arg(1), 'render_callback')),
    ),
  },
  roles: ROLES,
  rolesOf: ({ name, lineage }) => (name.startsWith('column_') && lineage.includes('wp_list_table') ? ['markup'] : []),
};
