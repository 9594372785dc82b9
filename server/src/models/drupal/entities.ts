/* Entities and their fields, from version 8 on. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  elementsOf,
  gives,
  Guess,
  hiddenPart,
  join,
  listOf,
  mapOf,
  NOTHING,
  onlyConstant,
  stringsOf,
  UNKNOWN,
  withHidden,
  withPart,
  type Call,
  type CallModel,
  type Classes,
  type Model,
  type Surroundings,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { typed } from '../sql/tables';
import { URL } from './addresses';
import { FIELD, itemsWith, TYPED, TYPED_COLUMNS, typedInField } from './content';
import type { Site } from './site';
import { core, namesIn } from './values';

const ENTITY = core('Entity\\EntityInterface');
const CONTENT = core('Entity\\FieldableEntityInterface');
const ITEMS = core('Field\\FieldItemListInterface');
const ITEM = core('Field\\FieldItemInterface');
const STORAGE = core('Entity\\EntityStorageInterface');
const QUERY = core('Entity\\Query\\QueryInterface');
export const ENTITY_TYPES = core('Entity\\EntityTypeManagerInterface');
export const ACCOUNT = core('Session\\AccountInterface');

/** By entity type: its module and its class. */
const TYPES = new Map(
  Object.entries({
    node: 'node Node',
    user: 'user User',
    taxonomy_term: 'taxonomy Term',
    comment: 'comment Comment',
    file: 'file File',
    media: 'media Media',
    block_content: 'block_content BlockContent',
    paragraph: 'paragraphs Paragraph',
  }).map(([type, names]) => [
    type,
    { face: `Drupal\\${names.replace(' ', '\\')}Interface`, base: `Drupal\\${names.replace(' ', '\\Entity\\')}` },
  ]),
);
const VARIABLES = new Map(Object.entries({ term: 'taxonomy_term', account: 'user' }));
const BASE_TEXT = /^(?:title|name|label|subject|description|info|filename)$/;

export function entityOfType(surroundings: Surroundings, type: string): Value | undefined {
  const face = TYPES.get(VARIABLES.get(type) ?? type)?.face;
  return face === undefined ? undefined : surroundings.instance(face);
}

/** A template reads properties and getters alike, so it gets an entity as an array. */
export function entityForTwig(surroundings: Surroundings, name: string): Value | undefined {
  if (!/^(?:node|term|comment|media|paragraph)$/.test(name)) return undefined;
  const text = typed(surroundings);
  const field = arrayOf(new Map([['value', text]]));
  const known = { ...each('label getTitle', text), ...each('id nid uuid bundle url getType', UNKNOWN) };
  const fields = mapOf(UNKNOWN, withPart(field, '0', field));
  return Object.entries(known).reduce((entity, [key, value]) => withPart(entity, key, value), fields);
}

const noted = (call: Call, name: string): Value => hiddenPart(call.owner, name) ?? NOTHING;

function fields(site: Site): Classes {
  const text = (call: Call): Value => {
    const [name] = stringsOf(noted(call, 'field'));
    if (name === undefined || FIELD.test(name)) return typedInField(site, call, name);
    return typed(call, BASE_TEXT.test(name) ? Guess.None : Guess.TextColumn);
  };
  const item = (call: Call): Value => withHidden(call.instance(ITEM), 'field', noted(call, 'field'));
  const properties: Methods = {
    ...each<CallModel>(TYPED_COLUMNS, { evaluate: text }),
    entity: gives(CONTENT),
    '*': CLEAN,
  };
  const methods: Methods = {
    getString: { evaluate: text },
    getEntity: gives(CONTENT),
    ...each('view setValue', CLEAN),
  };
  return {
    [ITEMS]: {
      properties,
      methods: {
        ...methods,
        ...each<CallModel>('first get offsetGet', { evaluate: item }),
        getIterator: { evaluate: (call) => listOf(item(call)) },
        getValue: { evaluate: (call) => itemsWith(text(call)) },
        referencedEntities: { evaluate: (call) => listOf(call.instance(CONTENT)) },
      },
    },
    [ITEM]: {
      properties,
      methods: { ...methods, getValue: { evaluate: (call) => elementsOf(itemsWith(text(call))) } },
    },
  };
}

const field: CallModel = { evaluate: (call) => withHidden(call.instance(ITEMS), 'field', call.arg(0)) };
const property: CallModel = {
  evaluate(call) {
    const name = String(onlyConstant(call.arg(0)));
    return FIELD.test(name) || BASE_TEXT.test(name) ? field.evaluate?.(call) : call.field(call.owner, name);
  },
};
const ENTITY_METHODS: Methods = {
  label: TYPED,
  toUrl: gives(URL),
  toLink: gives(core('Link')),
  ...each('id uuid bundle getEntityTypeId access save delete', CLEAN),
};
const loadsOwn: Methods = {
  ...each<CallModel>('load create', { evaluate: (call) => join(call.owner, constant(null)) }),
  loadMultiple: { evaluate: (call) => listOf(call.owner) },
};

function stored(call: Call): Value {
  return entityOfType(call, stringsOf(noted(call, 'type'))[0] ?? '') ?? UNKNOWN;
}

/** A hook may leave out the class of its parameter. */
const probablyLabel: CallModel = {
  evaluate: (call) =>
    /(?:node|entity|term|media)$/i.test(call.receiverName ?? '') ? typed(call) : call.asUnknownCode(),
};

export const entities = (site: Site): Model => ({
  unknownMethods: each('label getTitle', { ...probablyLabel, isLastResort: true }),
  ...modelOf(
    [
      {
        names: [ENTITY_TYPES, core('Entity\\EntityTypeManager'), core('Entity\\EntityManagerInterface')],
        methods: { getStorage: { evaluate: (call) => withHidden(call.instance(STORAGE), 'type', call.arg(0)) } },
        otherwise: () => CLEAN,
      },
      {
        names: [STORAGE],
        methods: {
          ...each<CallModel>('load loadUnchanged loadRevision create', { evaluate: stored }),
          ...each<CallModel>('loadMultiple loadByProperties loadTree loadParents loadChildren', {
            evaluate: (call) => listOf(stored(call)),
          }),
          ...each('getQuery getAggregateQuery', gives(QUERY)),
        },
      },
      // It binds values, and looks up the names of fields.
      { names: [QUERY], methods: { execute: CLEAN }, otherwise: () => gives('static') },
      {
        names: namesIn(`${ACCOUNT} ${core('Session\\AccountProxyInterface')}`),
        methods: each('getDisplayName getAccountName getUsername', TYPED),
      },
    ],
    fields(site),
    {
      [ENTITY]: { methods: ENTITY_METHODS, properties: { '*': property } },
      [CONTENT]: {
        parents: [ENTITY],
        methods: {
          get: field,
          ...each('set getTranslation getUntranslated', gives('static')),
          getOwner: gives('Drupal\\user\\UserInterface'),
        },
      },
      ...each(core('Entity\\ContentEntityInterface'), { parents: [CONTENT] }),
      ...each(core('Entity\\ContentEntityBase Entity\\EditorialContentEntityBase'), {
        parents: [CONTENT],
        methods: loadsOwn,
      }),
      'Drupal\\user\\UserInterface': { parents: [ACCOUNT] },
    },
    ...[...TYPES.values()].map(({ face, base }): Classes => ({
      [face]: {
        parents: [CONTENT],
        methods: each('getTitle getName getSubject getDescription getFilename getAuthorName', TYPED),
      },
      [base]: { parents: [face], methods: loadsOwn },
    })),
  ),
});

export const ENTITY_QUERY = gives(QUERY);
