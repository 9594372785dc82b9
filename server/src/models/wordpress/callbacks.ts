/* The callbacks of shortcodes, blocks and settings, and the methods of widgets and list tables. */
import {
  arrayOf,
  AS_MARKUP,
  CLEAN,
  constant,
  each,
  elementsOf,
  isDefinite,
  keeping,
  Kind,
  listOf,
  modify,
  partAt,
  passes,
  shapeOf,
  sink,
  stringsOf,
  Type,
  UNKNOWN,
  withoutParameters,
  withPart,
  type Call,
  type FunctionOutline,
  type Model,
  type Passing,
  type Sources,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { isHarmless } from './schemas';

/** A role's name that lists the attributes whose schema admits no text. */
const TYPED = 'typed attributes:';

export const returnsInto =
  (kind: Kind) =>
  (call: Call): void =>
    call.check(0, kind, withoutParameters(call.arg(0)));

/** Anyone who may draft a post writes it. */
const written = (sources: Sources): Value =>
  sources.text(sources.source('request'), keeping(Kind.Tainted & ~Kind.Redirect));

/** Saving a post filters its markup, and each attribute of its blocks. Quotes stay. */
const saved = (sources: Sources): Value => sources.text(written(sources), AS_MARKUP);

function blockAttributes(passing: Passing): Value {
  const lists = passing.roles.filter((role) => role.startsWith(TYPED)).map((role) => role.split(' ').slice(1));
  const typed = lists[0]?.filter((name) => lists.every((list) => list.includes(name))) ?? [];
  return typed.reduce((all, name) => withPart(all, name, UNKNOWN), modify(saved(passing), { type: Type.Array }));
}

/** A folder's `block.json` names the template, which by custom is `render.php`. */
function renderFolder(call: Call, path: string): void {
  const folder = path
    .replace(/\/(?:block\.json)?$/, '')
    .split('/')
    .at(-1);
  call.render([`${folder}/render.php`], arrayOf(new Map([['attributes', modify(saved(call), { type: Type.Array })]])));
}

function registerBlock(call: Call): Value {
  const callback = partAt(call.arg(1), 'render_callback');
  const typed = [...shapeOf(partAt(call.arg(1), 'attributes')).known].filter(([, schema]) => isHarmless(schema));
  if (!isDefinite(callback)) for (const path of stringsOf(call.arg(0))) renderFolder(call, path);
  call.enrol('block', callback);
  call.enrol([TYPED, ...typed.map(([name]) => name)].join(' '), callback);
  return UNKNOWN;
}

const TABLE_MARKUP = /^(?:_?column_|(?:get_views|get_columns|get_bulk_actions|handle_row_actions)$)/;
const WIDGET_ROLES = new Map([
  ['widget', ['widget']],
  ['form', ['form of a widget']],
  ['update', ['given input']],
]);

function rolesOf({ name, lineage }: FunctionOutline): string[] {
  if (lineage.includes('wp_list_table')) return TABLE_MARKUP.test(name) ? ['markup'] : [];
  return (lineage.includes('wp_widget') ? WIDGET_ROLES.get(name) : undefined) ?? [];
}

export const callbacks: Model = {
  functions: {
    add_shortcode: { ...CLEAN, evaluate: (call) => void call.enrol('shortcode', call.arg(1)) },
    ...each('register_block_type register_block_type_from_metadata', { evaluate: registerBlock }),
    // The last argument is a list of options or, as in old plugins, the sanitizer itself.
    register_setting: {
      ...CLEAN,
      evaluate: (call) =>
        void [call.arg(2), partAt(call.arg(2), 'sanitize_callback')].forEach((each) => call.enrol('given input', each)),
    },
  },
  roles: {
    // An attribute can hold any tag, since escapes such as `\x3c` are decoded after the post was filtered.
    shortcode: {
      parameter: (position, passing) =>
        position === 0 ? modify(written(passing), { type: Type.Array }) : position === 1 ? saved(passing) : undefined,
      returns: returnsInto(Kind.Html),
    },
    block: {
      parameter: (position, passing) => (position === 0 ? blockAttributes(passing) : undefined),
      returns: returnsInto(Kind.Html),
    },
    markup: { returns: returnsInto(Kind.Html) },
    widget: { parameter: (position) => (position === 1 ? 'database' : undefined) },
    'form of a widget': { parameter: (position) => (position === 0 ? 'database' : undefined) },
    'given input': { parameter: (position) => (position === 0 ? 'request' : undefined) },
  },
  rolesOf,
  classes: {
    WP_Widget: { methods: { ...each('get_field_name get_field_id', passes('0')), _set: CLEAN } },
    WP_List_Table: {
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
