/* The callbacks of shortcodes, and the methods of widgets and list tables. */
import {
  AS_MARKUP,
  CLEAN,
  constant,
  each,
  elementsOf,
  Guess,
  keeping,
  Kind,
  listOf,
  modify,
  onlyConstant,
  partAt,
  passes,
  sink,
  Type,
  withGuess,
  withoutParameters,
  type Call,
  type FunctionOutline,
  type Model,
  type Passing,
  type Sources,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { followsRows } from '../sql/tables';
import { unlessPrivileged } from './capabilities';

export const returnsInto =
  (kind: Kind) =>
  (call: Call): void =>
    call.check(0, kind, withoutParameters(call.arg(0)));

/** Anyone who may draft a post writes it. */
const written = (sources: Sources): Value =>
  sources.text(sources.source('request'), keeping(Kind.Tainted & ~Kind.Redirect));

/** Saving a post filters its markup, and each attribute of its blocks. Quotes stay. */
export const saved = (sources: Sources): Value => sources.text(written(sources), AS_MARKUP);

const TABLE_MARKUP = /^(?:_?column_|(?:get_views|get_columns|get_bulk_actions|handle_row_actions)$)/;
const ROWS = 'rows of the list';
const WIDGET_ROLES = new Map([
  ['widget', ['widget']],
  ['form', ['form of a widget']],
  ['update', ['given input', 'update of a widget']],
]);

function settingsOfWidget(passing: Passing): Value | 'database' {
  const { className = '' } = passing.signature;
  if (!followsRows(passing)) return 'database';
  const has = (method: string): boolean => passing.hasCode(constant(`${className}::${method}`));
  // Without an `update` of its own, a widget saves its form as it comes.
  const isRaw = has('form') && !has('update');
  return isRaw ? withGuess(passing.source('request'), Guess.Stored) : passing.load('widget', [className]);
}

function rolesOf({ name, lineage }: FunctionOutline): string[] {
  if (lineage.includes('wp_list_table'))
    return TABLE_MARKUP.test(name) ? ['markup', ...(name.startsWith('column_') ? ['cell'] : [])] : [];
  return (lineage.includes('wp_widget') ? WIDGET_ROLES.get(name) : undefined) ?? [];
}

export const callbacks: Model = {
  functions: {
    add_shortcode: { ...CLEAN, evaluate: (call) => void call.enrol('shortcode', call.arg(1)) },
    ...each('register_setting register_meta register_post_meta register_term_meta', CLEAN),
  },
  roles: {
    // An attribute can hold any tag, since escapes such as `\x3c` are decoded after the post was filtered.
    shortcode: {
      parameter: (position, passing) =>
        position === 0 ? modify(written(passing), { type: Type.Array }) : position === 1 ? saved(passing) : undefined,
      returns: returnsInto(Kind.Html),
    },
    cell: {
      parameter: (position, passing) =>
        position === 0 ? passing.load(ROWS, [passing.signature.className ?? '']) : undefined,
    },
    markup: { returns: returnsInto(Kind.Html) },
    widget: { parameter: (position, passing) => (position === 1 ? settingsOfWidget(passing) : undefined) },
    'form of a widget': { parameter: (position, passing) => (position === 0 ? settingsOfWidget(passing) : undefined) },
    'update of a widget': {
      returns: (call) =>
        call.save('widget', [call.caller.className ?? ''], unlessPrivileged(call, withoutParameters(call.arg(0)))),
    },
    'given input': { parameter: (position) => (position === 0 ? 'request' : undefined) },
  },
  rolesOf,
  classes: {
    WP_Widget: { methods: { ...each('get_field_name get_field_id', passes('0')), _set: CLEAN } },
    WP_List_Table: {
      onWrite: {
        evaluate: (call) =>
          void (
            onlyConstant(call.arg(0)) === 'items' &&
            call.save(ROWS, [call.caller.className ?? ''], elementsOf(call.arg(1)))
          ),
      },
      methods: {
        current_action: { evaluate: (call) => call.text(call.source('request'), SLASHES) },
        row_actions: { evaluate: (call) => call.concat([constant('<span>'), call.text(call.arg(0))]) },
        get_views_links: { evaluate: (call) => listOf(call.text(partAt(elementsOf(call.arg(0)), 'label'))) },
        search_box: sink(Kind.Html, '0'),
        ...each('get_pagenum get_items_per_page', { returns: 'int' }),
        ...each('set_pagination_args get_pagination_arg', CLEAN),
      },
    },
  },
};
