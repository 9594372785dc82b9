/* What users write into nodes, terms, comments and accounts, which Drupal saves as it is. Version 7's entities. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  Guess,
  hiddenPart,
  isDefinite,
  join,
  listOf,
  loosen,
  mapOf,
  NOTHING,
  onlyConstant,
  partAt,
  stringsOf,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type ClassModel,
  type FunctionOutline,
  type Model,
  type Passing,
  type Surroundings,
  type Value,
} from '../../plugin';
import { typed } from '../sql/tables';
import { implementsHook } from './hooks';
import type { Site } from './site';
import { declare, isOn, namesIn, stringAt } from './values';

const STORE = 'field';
const TEXT_TYPES = /^(?:text|string|link|file$|image$|name$|addressfield$|telephone$)/;
const NO_TEXT_NAME =
  /(?:^|_)(?:[a-z]?id|is|has|show|hide|enabled?|date|time|count|number|amount|price|weight|status|type|order|year)(?:_|$)/;
export const FIELD = /^(?:field_\w+|body|comment_body)$/;
/** The columns of a field that hold what was typed. */
export const TYPED_COLUMNS = 'value summary title alt url description filename';

export const TYPED: CallModel = { evaluate: (call) => typed(call) };

const typeName = (field: string): string => `type of the field ${field}`;

/** A field whose type no file declares is taken to hold text, unless its name speaks against that. */
export function typedInField({ fieldTypes }: Site, surroundings: Surroundings, name: string | undefined): Value {
  if (name === undefined) return typed(surroundings, Guess.ComputedKey);
  const type = fieldTypes.get(name) ?? stringsOf(surroundings.constant(typeName(name)))[0];
  if (type !== undefined && !TEXT_TYPES.test(type)) return UNKNOWN;
  const guess = type === undefined && NO_TEXT_NAME.test(name) ? Guess.TextColumn : Guess.None;
  return join(surroundings.text(surroundings.load(STORE, [name])), typed(surroundings, guess));
}

/** The project's own writes, so that a trace can start at the request. */
function saveField(call: Call): Value {
  const name = String(onlyConstant(call.arg(0)));
  if (name.startsWith('field_')) call.save(STORE, [name], call.text(call.arg(1)));
  return UNKNOWN;
}

export function itemsWith(text: Value): Value {
  return listOf(loosen(join(arrayOf(new Map(Object.entries(each(TYPED_COLUMNS, text)))), UNKNOWN)));
}

/** They are plain objects, and get a class here by which their properties are known. */
const classOf = (type: string): string => `Drupal\\Phaint\\${type}`;
const WRAPPER = 'EntityMetadataWrapper';
const TEXTS = {
  node: 'title',
  user: 'name signature',
  taxonomy_term: 'name description',
  comment: 'subject name',
  file: 'filename',
  entity: '',
};
/** By the names that they have in hooks and templates. */
const TYPES = new Map(
  Object.entries({ node: 'node', account: 'user', term: 'taxonomy_term', comment: 'comment', entity: 'entity' }),
);
export const ENTITY_VARIABLES = ['node', 'account', 'term', 'comment'];

export function entityNamed(surroundings: Surroundings, name: string): Value | undefined {
  const type = TYPES.get(name);
  return type === undefined ? undefined : surroundings.instance(classOf(type));
}

function entityOf(surroundings: Surroundings, type: Value): Value {
  const name = String(onlyConstant(type));
  return Object.hasOwn(TEXTS, name) ? surroundings.instance(classOf(name)) : UNKNOWN;
}

/** What the function has put into a property itself replaces what was saved. */
function entityClass(site: Site, type: string, texts: string): ClassModel {
  const slot = (call: Call): string => `${type} ${onlyConstant(call.arg(0))}`;
  const property = (call: Call): Value => {
    const name = String(onlyConstant(call.arg(0)));
    if (FIELD.test(name)) return mapOf(UNKNOWN, itemsWith(typedInField(site, call, name)));
    if (!namesIn(texts).includes(name)) return call.field(call.owner, name);
    const own = call.remembered(slot(call));
    return own !== NOTHING && isDefinite(own) ? own : typed(call);
  };
  return {
    isGeneric: true,
    properties: { '*': { evaluate: property } },
    onWrite: { evaluate: (call) => (call.remember(slot(call), call.arg(1)), UNKNOWN) },
  };
}

/** The Entity API module's wrapper escapes a value only if it is asked to. */
function wrapper(): ClassModel {
  const value = (call: Call): Value => {
    const name = stringsOf(hiddenPart(call.owner, 'field') ?? NOTHING)[0] ?? '';
    if (isOn(partAt(call.arg(0), 'sanitize'))) return UNKNOWN;
    if (/^(?:title|name|subject)$/.test(name)) return typed(call);
    // A formatted text comes back filtered, and a reference as an entity.
    const isPlainText = stringsOf(call.constant(typeName(name))).includes('text');
    return isPlainText ? typed(call) : name.startsWith('field_') ? typed(call, Guess.TextColumn) : UNKNOWN;
  };
  return {
    properties: { '*': { evaluate: (call) => withHidden(call.instance(WRAPPER), 'field', call.arg(0)) } },
    methods: {
      ...each<CallModel>('value raw', { evaluate: value }),
      label: TYPED,
      ...each('set save getIdentifier', CLEAN),
    },
  };
}

/** A module that loads its fields itself computes them. */
function formattedItems(passing: Passing): Value {
  const isComputed = passing.hasCode(constant(passing.signature.name.replace(/formatter_view$/, 'load')));
  return itemsWith(typed(passing, isComputed ? Guess.TextColumn : Guess.None));
}

export function oldContent(site: Site): Model {
  const one = (type: string): CallModel => ({ ...CLEAN, returns: `${classOf(type)}|false` });
  const many = (type: string): CallModel => ({ evaluate: (call) => listOf(call.instance(classOf(type))) });
  const rolesOf = (fn: FunctionOutline): string[] => [
    ...(fn.signature.kind === 'function' && fn.signature.parameters.some(({ name }) => TYPES.has(name))
      ? ['takes an entity']
      : []),
    ...(implementsHook(site, fn, 'field_formatter_view') ? ['formatter'] : []),
  ];
  return {
    classes: [
      Object.fromEntries(Object.entries(TEXTS).map(([type, texts]) => [classOf(type), entityClass(site, type, texts)])),
      { [WRAPPER]: wrapper(), ...each('EntityDrupalWrapper EntityStructureWrapper', { parents: [WRAPPER] }) },
    ],
    items: {
      field_name: {
        evaluate(call) {
          const name = stringAt(call.arg(0), 'field_name');
          if (name !== undefined) declare(call, typeName(name), partAt(call.arg(0), 'type'));
          return UNKNOWN;
        },
      },
    },
    functions: {
      '{set property}': { evaluate: saveField },
      node_load: one('node'),
      node_load_multiple: many('node'),
      ...each('user_load user_load_by_name user_load_by_mail user_external_load', one('user')),
      user_load_multiple: many('user'),
      taxonomy_term_load: one('taxonomy_term'),
      ...each(
        `taxonomy_term_load_multiple taxonomy_get_tree taxonomy_get_parents taxonomy_get_parents_all taxonomy_get_children
        taxonomy_get_term_by_name`,
        many('taxonomy_term'),
      ),
      comment_load: one('comment'),
      comment_load_multiple: many('comment'),
      ...each('file_load file_save_upload', one('file')),
      file_load_multiple: many('file'),
      menu_get_object: {
        evaluate: (call) => (call.args.length > 0 ? entityOf(call, call.arg(0)) : call.instance(classOf('node'))),
      },
      entity_load: { evaluate: (call) => listOf(entityOf(call, call.arg(0))) },
      entity_load_single: { evaluate: (call) => entityOf(call, call.arg(0)) },
      ...each('entity_label format_username', TYPED),
      entity_metadata_wrapper: { ...CLEAN, returns: WRAPPER },
      field_get_items: {
        evaluate(call) {
          call.dependsOn(call.arg(2));
          return join(itemsWith(typedInField(site, call, stringsOf(call.arg(2))[0])), UNKNOWN);
        },
      },
    },
    rolesOf,
    roles: {
      'takes an entity': {
        parameter: (_, passing) => (passing.parameter.type ? undefined : entityNamed(passing, passing.parameter.name)),
      },
      formatter: { parameter: (position, passing) => (position === 5 ? formattedItems(passing) : undefined) },
    },
  };
}
