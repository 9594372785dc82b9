/* Options, meta, transients and the rest that WordPress keeps under a key. */
import {
  arrayOf,
  constant,
  decoding,
  each,
  Guess,
  isFreshInput,
  join,
  joinAll,
  keeping,
  Kind,
  listOf,
  mapText,
  modify,
  NOTHING,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  truthOf,
  tupleOf,
  Type,
  withGuess,
  withoutParameters,
  type Amendment,
  type Amendments,
  type Call,
  type KeyPattern,
  type Model,
  type Value,
} from '../../plugin';
import { followsRows, tablesAt, type Tables } from '../sql/tables';
import { unlessPrivileged } from './capabilities';
import { OWN_OPTION } from './sanitizers';
import { shownOptions } from './settings';

const SANITIZES = 'sanitizes a setting';
/** The functions for meta take the slashes out. */
const UNSLASHED = { flow: decoding(Kind.Sql) };
/** Without a key they give the values as they are kept, where a text that looks serialized has been serialized again. */
const STILL_SERIALIZED = keeping(Kind.All & ~Kind.Serialize);
const META_TYPES = ['post', 'user', 'term', 'comment', 'site'];

/** The Customizer keeps `name[key]` as an element of an array. */
function saveOption(call: Call, store: string, keys: readonly KeyPattern[], value: Value): void {
  for (const key of keys.filter((each) => store !== 'option' || !OWN_OPTION.test(each))) {
    const [name = key, ...path] = /^[\w-]+(?:\[[\w-]+\])+$/.test(key) ? key.split(/[[\]]+/).slice(0, -1) : [key];
    call.save(
      store,
      [name],
      path.reduceRight((inner, step) => arrayOf(new Map([[step, inner]])), unlessPrivileged(call, value)),
    );
  }
}

/** The sanitizer that is registered for a key sees all that is saved under it. */
function sanitized(call: Call, store: string, key: KeyPattern, position: number): Value {
  const value = call.arg(position);
  const result = someTaint(value) ? call.publish(`sanitize ${store} ${key}`, [], tupleOf([value])) : NOTHING;
  return result === NOTHING ? value : result;
}

/** A loop over the whole request mostly picks the plugin's own fields, by how their names start. */
function likelyKeys(call: Call, keyAt: number): readonly KeyPattern[] {
  if (!someTaint(call.arg(keyAt), isFreshInput)) return call.piece(keyAt).listedKeys();
  const { strings, callees } = call.writtenBefore();
  const testsStart = callees.some((name) => /^(?:stri?pos|substr|strncmp|str_starts_with)$/.test(name));
  return testsStart ? strings.filter((text) => /^[\w-]{2,}[_-]$/.test(text)).map((start) => `${start}*`) : [];
}

/** Gives `save` each key at a position. A loop over a table of fields may treat some of them otherwise, hence the guess. */
function forEachKey(call: Call, keyAt: number, save: (key: KeyPattern, guess: Guess) => void): void {
  const keys = call.keysAt(keyAt);
  const listed = call.arg(keyAt).constants || !someTaint(call.arg(keyAt + 1)) ? [] : likelyKeys(call, keyAt);
  for (const key of new Set([...keys, ...listed])) save(key, keys.includes(key) ? Guess.None : Guess.ComputedKey);
}

function loaded(call: Call, usual: Value, stored: () => Value): Value | undefined {
  return followsRows(call) ? modify(join(usual, stored()), { type: Type.Any }) : undefined;
}

function pair(store: string, writes: string, reads: string, keyAt = 0): Amendments {
  return {
    ...each<Amendment>(writes, {
      inspect(call) {
        if (store.endsWith('option')) call.check(keyAt, Kind.Setting, unlessPrivileged(call, call.arg(keyAt)));
        forEachKey(call, keyAt, (key, guess) =>
          saveOption(call, store, [key], withGuess(sanitized(call, store, key, keyAt + 1), guess)),
        );
      },
    }),
    ...each<Amendment>(reads, {
      result: (call, usual) =>
        loaded(call, usual, () =>
          join(
            call.load(store, call.keysAt(keyAt)),
            store === 'option' ? shownOptions(call, call.arg(keyAt)) : NOTHING,
          ),
        ),
    }),
  };
}

function savesMeta(typesOf: (call: Call) => readonly string[], keyAt: number): Amendment {
  return {
    inspect(call) {
      // A user's capabilities are kept there.
      if (typesOf(call).includes('user')) call.check(keyAt, Kind.Setting);
      for (const store of typesOf(call).map((type) => `${type} meta`))
        forEachKey(call, keyAt, (key, guess) => {
          const value = withGuess(sanitized(call, store, key, keyAt + 1), guess);
          call.save(store, [key], unlessPrivileged(call, value), UNSLASHED);
        });
    },
  };
}

function loadsMeta(typesOf: (call: Call) => readonly string[], keyAt: number, isSingle?: boolean): Amendment {
  const stored = (call: Call, type: string): Value => {
    const key = call.arg(keyAt);
    if (key.type === Type.Unset || onlyConstant(key) === '')
      return mapText(call.load(`${type} meta`, []), STILL_SERIALIZED);
    // Whoever picks the key picks a custom field of their own.
    const isPicked = type === 'post' && someTaint(key, isFreshInput);
    const value = isPicked
      ? call.text(call.source('request'), keeping(Kind.Html))
      : call.load(`${type} meta`, call.keysAt(keyAt));
    const single = isSingle ?? (call.arg(keyAt + 1).type === Type.Unset ? false : truthOf(call.arg(keyAt + 1)));
    return single === true ? value : single === false ? listOf(value) : join(value, listOf(value));
  };
  return {
    result: (call, usual) => loaded(call, usual, () => joinAll(typesOf(call).map((type) => stored(call, type)))),
  };
}

const metaOf = (type: string): Amendments => ({
  ...each(
    `update_${type}_meta add_${type}_meta`,
    savesMeta(() => [type], 1),
  ),
  [`get_${type}_meta`]: loadsMeta(() => [type], 1),
});

const namedType = (call: Call): string[] => stringsOf(call.arg(0));

const registeredKeys = (call: Call): KeyPattern[] => [...new Set([...call.keysAt(1), ...call.piece(1).listedKeys()])];

function noteSanitizer(call: Call, store: string, keys: readonly KeyPattern[], sanitizer: Value): void {
  for (const key of keys.filter((each) => !each.includes('*'))) call.subscribe(`sanitize ${store} ${key}`, sanitizer);
}

/** WordPress saves what the request has, or what the sanitizer makes of that. */
function register(call: Call, store: string, keys: readonly KeyPattern[], sanitizer: Value): void {
  call.enrol(SANITIZES, sanitizer);
  // Only callbacks can be attached, so the keys go as the names of some.
  for (const key of keys) call.attach(sanitizer, 'saves', constant(`${store}\n${key}`));
  noteSanitizer(call, store, keys, sanitizer);
  const isNone = sanitizer.type === Type.Unset || truthOf(sanitizer) === false;
  const isModelled = stringsOf(sanitizer).length > 0 && !call.hasCode(sanitizer);
  if (isNone || isModelled)
    saveOption(call, store, keys, isNone ? call.source('request') : call.invoke(sanitizer, [call.source('request')]));
}

/** The argument is a list of options or, as in old plugins, the sanitizer itself. */
function sanitizerIn(options: Value): Value {
  return options.type === Type.Array && !options.shape?.known.has('0') ? partAt(options, 'sanitize_callback') : options;
}

function registersMeta(typesOf: (call: Call) => readonly string[]): Amendment {
  return {
    inspect(call) {
      const options = call.arg(2);
      const isText = stringsOf(partAt(options, 'type')).every((type) => !/^(?:integer|number|boolean)$/.test(type));
      const isPublic = options.shape?.known.has('show_in_rest') && truthOf(partAt(options, 'show_in_rest')) !== false;
      for (const store of typesOf(call).map((type) => `${type} meta`))
        (isPublic && isText ? register : noteSanitizer)(call, store, registeredKeys(call), sanitizerIn(options));
    },
  };
}

function customize(call: Call): undefined {
  const isOption = onlyConstant(partAt(call.arg(1), 'type')) === 'option';
  if (call.arg(0).type === Type.String)
    register(call, isOption ? 'option' : 'theme mod', call.keysAt(0), sanitizerIn(call.arg(1)));
  return undefined;
}

function cacheKeys(call: Call, groupAt: number): KeyPattern[] {
  const groups = call.arg(groupAt).type === Type.Unset ? ['default'] : call.keysAt(groupAt);
  return groups.flatMap((group) => call.keysAt(0).map((key) => `${group}:${key}`));
}

export const stores = (tables: Tables): Model => ({
  amendments: [
    pair('option', 'update_option add_option', 'get_option'),
    pair('option', 'update_blog_option add_blog_option', 'get_blog_option', 1),
    // On a single site, they are the same.
    pair('option', 'update_site_option add_site_option', 'get_site_option'),
    pair('option', 'update_network_option add_network_option', 'get_network_option', 1),
    pair('transient', 'set_transient set_site_transient', 'get_transient get_site_transient'),
    pair('theme mod', 'set_theme_mod', 'get_theme_mod'),
    ...META_TYPES.map(metaOf),
    {
      ...each('update_metadata add_metadata', savesMeta(namedType, 2)),
      get_metadata: loadsMeta(namedType, 2),
      get_post_custom: loadsMeta(() => ['post'], 1),
      get_post_custom_values: loadsMeta(() => ['post'], 0, false),
      update_user_option: savesMeta(() => ['user'], 1),
      ...each(
        'get_user_option get_the_author_meta',
        loadsMeta(() => ['user'], 0, true),
      ),
      ...each<Amendment>('wp_insert_post wp_update_post', {
        inspect(call) {
          for (const [key, value] of shapeOf(partAt(call.arg(0), 'meta_input')).known)
            call.save('post meta', [key], value, UNSLASHED);
        },
      }),
      register_setting: { inspect: (call) => register(call, 'option', registeredKeys(call), sanitizerIn(call.arg(2))) },
      register_meta: registersMeta(namedType),
      register_post_meta: registersMeta(() => ['post']),
      register_term_meta: registersMeta(() => ['term']),
      'WP_Customize_Manager::add_setting': { inspect: customize },
      ...each<Amendment>('wp_cache_set wp_cache_add wp_cache_replace', {
        inspect: (call) => call.save('cache entry', cacheKeys(call, 2), call.arg(1)),
      }),
      wp_cache_get: {
        result: (call, usual) => loaded(call, usual, () => call.load('cache entry', cacheKeys(call, 1))),
      },
      ...each<Amendment>('wpdb::insert wpdb::replace wpdb::update', { inspect: (call) => saveRow(call, tables) }),
    },
  ],
  unknownMethods: {
    add_setting: { evaluate: (call) => (/customize/i.test(call.receiverName ?? '') ? customize(call) : undefined) },
  },
  roles: {
    [SANITIZES]: {
      parameter: (position) => (position === 0 ? 'request' : undefined),
      returns(call) {
        for (const { target } of call.attached('saves')?.callables ?? []) {
          const [store = '', key = ''] = target.split('\n');
          saveOption(call, store, [key], withoutParameters(call.arg(0)));
        }
      },
    },
  },
});

/** A column whose format is that of a number gets one. */
function saveRow(call: Call, tables: Tables): void {
  const row = call.arg(1);
  const formats = call.arg(/update/i.test(call.name) ? 3 : 2);
  const isText = (at: number): boolean =>
    !/^%[df]$/.test(String(onlyConstant(formats.shape ? partAt(formats, String(at)) : formats)));
  const isWritten = call.isLiteral(1) && !someTaint(modify(row, { shape: undefined }));
  const texts = isWritten ? arrayOf(new Map([...shapeOf(row).known].filter((_, at) => isText(at)))) : row;
  tables.save(call, tablesAt(call, 0), texts);
}
