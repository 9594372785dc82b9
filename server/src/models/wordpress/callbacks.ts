/* The callbacks of shortcodes, and the methods of widgets and list tables. */
import {
  CLEAN,
  constant,
  decodes,
  each,
  elementsOf,
  Guess,
  Kind,
  listOf,
  onlyConstant,
  partAt,
  passes,
  sink,
  withGuess,
  withoutParameters,
  type Call,
  type FunctionOutline,
  type Model,
  type Passing,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { followsRows } from '../sql/tables';
import { saved, shortcodeAttributes } from './authors';
import { unlessPrivileged } from './capabilities';

export const returnsInto =
  (kind: Kind) =>
  (call: Call): void =>
    call.check(0, kind, withoutParameters(call.arg(0)));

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
  if (lineage.includes('wp_cli_command')) return ['command'];
  if (lineage.includes('wp_list_table'))
    return TABLE_MARKUP.test(name) ? ['markup', ...(name.startsWith('column_') ? ['cell'] : [])] : [];
  return (lineage.includes('wp_widget') ? WIDGET_ROLES.get(name) : undefined) ?? [];
}

export const callbacks: Model = {
  functions: {
    add_shortcode: { ...CLEAN, evaluate: (call) => void call.enrol('shortcode', call.arg(1)) },
    wp_embed_register_handler: { ...CLEAN, evaluate: (call) => void call.enrol('embed', call.arg(2)) },
    shortcode_parse_atts: decodes(Kind.Html | Kind.Sql),
    ...each('register_setting register_meta register_post_meta register_term_meta', CLEAN),
  },
  roles: {
    shortcode: {
      parameter: (position, passing) => [shortcodeAttributes, saved][position]?.(passing),
      returns: returnsInto(Kind.Html),
    },
    // It gets what its pattern has matched, the attributes of `[embed]`, the address, and the attributes again.
    embed: {
      parameter: (position, passing) => (position % 2 === 1 ? shortcodeAttributes(passing) : undefined),
      returns: returnsInto(Kind.Html),
    },
    cell: {
      parameter: (position, passing) =>
        position === 0 ? passing.load(ROWS, [passing.signature.className ?? '']) : undefined,
    },
    // It prints to a terminal.
    command: { mutes: Kind.Html },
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
    WP_CLI: { methods: { add_command: { ...CLEAN, evaluate: (call) => void call.enrol('command', call.arg(1)) } } },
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
