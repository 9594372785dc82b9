/* What a model of version 2, or a table class of a later one, is about: its table, and those that it is associated with. */
import {
  constant,
  hiddenPart,
  isIntegerKey,
  NOTHING,
  ofType,
  partAt,
  shapeOf,
  shortName,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';
import { classNamesOf, exactly, isA } from '../kit/classes';
import { tableKey } from '../sql/tables';
import { isLegacy, plural, singular, splitPlugin, TABLE, underscored } from './names';

export interface Subject {
  readonly object: Value;
  /** Of its class, without `Table`. */
  readonly name: string;
  /** What results and posted data call it. */
  readonly alias: string;
  readonly isLegacy: boolean;
}

export interface Association {
  readonly alias: string;
  readonly target: string;
  /** The key or property under which a row has it. */
  readonly key: string;
  readonly isMany: boolean;
}

/** Such a class has no table of its own. */
const BASE_CLASS = /^(?:\w*App(?:Model|Table)|Model|Table)$/i;
const KINDS = ['belongsTo', 'hasOne', 'hasMany', 'hasAndBelongsToMany'];

/** The project's classes for a name such as `Posts` or `Blog.Posts`. */
export function classesFor(call: Call, written: string, suffix: string, base: string): string[] {
  const [plugin, name] = splitPlugin(written);
  const all = call.classesEndingIn(name + suffix).filter((each) => isA(call, call.instance(each), base));
  const namespace = plugin?.replaceAll('/', '\\') ?? call.caller.className?.split('\\')[0];
  const nearest = all.filter((each) => each.startsWith(`${namespace}\\`));
  return nearest.length > 0 ? nearest : all;
}

/** The framework makes an object of its own class where the project has none. */
export function subjectNamed(call: Call, written: string, legacy: boolean, alias = splitPlugin(written)[1]): Subject {
  const base = TABLE[legacy ? 1 : 0];
  const [own] = classesFor(call, written, legacy ? '' : 'Table', base);
  const name = shortName(splitPlugin(written)[1]).replace(/(?<=.)Table$/, '');
  const object = withHidden(
    own === undefined ? call.instance(base) : exactly(call, own),
    'model',
    constant(`${name} ${alias}`),
  );
  return { object, name, alias, isLegacy: legacy };
}

export function subjectOf(call: Call, object = call.owner): Subject | undefined {
  const [noted] = stringsOf(hiddenPart(object, 'model') ?? NOTHING);
  const own = classNamesOf(object)
    .map((each) => shortName(call.declaredName(each)))
    .find((each) => !BASE_CLASS.test(each) && !/Query$/i.test(each));
  const [name, alias] = noted?.split(' ') ?? [own?.replace(/Table$/, '')];
  return name === undefined ? undefined : { object, name, alias: alias ?? name, isLegacy: isA(call, object, TABLE[1]) };
}

export function tableOf(call: Call, { object, name, isLegacy: legacy }: Subject): string {
  const declared = legacy ? call.declaredValue(object, 'useTable') : call.constant(`table of ${name}`);
  const [table] = stringsOf(declared ?? NOTHING);
  return table === undefined ? underscored(legacy ? plural(name) : name) : tableKey(table);
}

function declaredAssociations(call: Call, object: Value): Association[] {
  return KINDS.flatMap((kind) => {
    const declared = call.declaredValue(object, kind) ?? NOTHING;
    const entries = [...stringsOf(declared).map((name) => ['0', constant(name)] as const), ...shapeOf(declared).known];
    return entries.flatMap(([key, options]) =>
      (isIntegerKey(key) ? stringsOf(options) : [key]).map((written) => {
        const [target = written] = options.shape ? stringsOf(partAt(options, 'className')) : [];
        const [, alias] = splitPlugin(written);
        return { alias, target, key: alias, isMany: kind.endsWith('Many') };
      }),
    );
  });
}

export function conventionalAssociation(alias: string, isMany: boolean, target = alias): Association {
  return { alias, target, key: underscored(isMany ? alias : singular(alias)), isMany };
}

export function associationsOf(call: Call, { object, name, isLegacy: legacy }: Subject): Association[] {
  if (legacy) return declaredAssociations(call, object);
  return stringsOf(call.constant(`associations of ${name}`)).map((entry) => {
    const [alias = '', target = '', key = '', count] = entry.split(' ');
    return { alias, target, key, isMany: count === 'many' };
  });
}

/** `belongsTo()` and its relatives. What a table is told of itself travels as a constant, which any function may define. */
export const ASSOCIATES: CallModel = {
  evaluate(call) {
    const subject = subjectOf(call);
    const option = (name: string): string | undefined => stringsOf(partAt(call.arg(1), name))[0];
    for (const written of subject ? stringsOf(call.arg(0)) : []) {
      const usual = conventionalAssociation(splitPlugin(written)[1], /many$/i.test(call.name));
      const entry = [usual.alias, option('className') ?? written, option('propertyName') ?? usual.key];
      call.define(`associations of ${subject?.name}`, constant([...entry, usual.isMany ? 'many' : 'one'].join(' ')));
    }
    return UNKNOWN;
  },
};

export const NAMES_TABLE: CallModel = {
  evaluate(call) {
    const subject = subjectOf(call);
    if (subject && stringsOf(call.arg(0)).length > 0) call.define(`table of ${subject.name}`, call.arg(0));
    return call.args.length > 0 ? call.owner : UNKNOWN;
  },
};

/** Code puts it before a column's name, which then stays a known key. */
export function aliasOf(call: Call): Value {
  const subject = subjectOf(call);
  return subject ? constant(subject.alias) : ofType(Type.String);
}

/** `$this->Posts->Users`. */
export function associated(call: Call, alias: string): Value {
  const subject = subjectOf(call);
  const target = subject && associationsOf(call, subject).find((each) => each.alias === alias)?.target;
  return subjectNamed(call, target ?? alias, isLegacy(call), alias).object;
}

/** For `fetchTable('Posts')` and the like. */
export function locates(isOfLegacy: (call: Call) => boolean): CallModel {
  return {
    evaluate(call) {
      const legacy = isOfLegacy(call);
      call.runsByName(call.arg(0));
      const [name] = stringsOf(call.arg(0).shape ? partAt(call.arg(0), 'class') : call.arg(0));
      return name === undefined ? call.instance(TABLE[legacy ? 1 : 0]) : subjectNamed(call, name, legacy).object;
    },
  };
}
