/* Forms, which keep only the fields of their XML file and put each through its filter and its rule. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  Guess,
  join,
  withGuess,
  Context,
  onlyIn,
  joinAll,
  mapText,
  modify,
  partAt,
  stringsOf,
  Type,
  UNKNOWN,
  UNCHANGED,
  type Call,
  type CallModel,
  type Model,
  type Surroundings,
  type Value,
} from '../../plugin';
import { classNamesOf } from '../kit/classes';
import { limitedTo, VISIBLE, withoutCharacters } from '../php/characters';
import { asNumber, asString, filterNamed, type Filter } from './filters';
import { fieldsIn, FORM_FILE, type Field } from './form-files';
import { nearestOf } from './conventions';
import { families, FORM } from './names';

const limitedBy =
  (removed: string): Filter =>
  (value) =>
    mapText(value, limitedTo(withoutCharacters(`${VISIBLE} `, removed)));

/** Beside those of `InputFilter`. The others, such as `safehtml` and `filterText`, leave safe markup as `string` does. */
const FORM_FILTERS: Readonly<Record<string, Filter>> = {
  ...each('unset rules tel server_utc user_utc int_array intarray intval floatval boolval', asNumber),
  url: limitedBy('<>"'),
};

const RULES: Readonly<Record<string, Filter>> = {
  ...each('options number boolean color tel calendar time timezone exists userid rules', asNumber),
  email: limitedBy(' "(),:;<>[\\]'),
  // It takes only the schemes of a list.
  url: (value) => mapText(value, { ...UNCHANGED, contexts: onlyIn(Context.All & ~Context.UrlScheme) }),
};

function cleaned({ filter, rule, type }: Field, value: Value, isValidated: boolean): Value {
  if (/^(?:spacer|note|file|rules|captcha)$/.test(type)) return UNKNOWN;
  const left = (Object.hasOwn(FORM_FILTERS, filter) ? FORM_FILTERS[filter] : undefined) ?? filterNamed(filter);
  const check = isValidated && Object.hasOwn(RULES, rule) ? RULES[rule] : undefined;
  return modify(check ? check(left(value)) : left(value), { type: Type.Any });
}

function dataFor(fields: readonly Field[], data: Value, isValidated: boolean, depth = 0): Value {
  const names = new Set(fields.map(({ path }) => path[depth] ?? ''));
  const parts = [...names].map((name): [string, Value] => {
    const meant = fields.filter(({ path }) => path[depth] === name);
    const own = meant.filter(({ path }) => path.length === depth + 1);
    const part = partAt(data, name);
    if (own.length === 0) return [name, dataFor(meant, part, isValidated, depth + 1)];
    return [name, joinAll(own.map((field) => cleaned(field, part, isValidated)))];
  });
  return arrayOf(new Map(parts));
}

/** Which column a field is saved in is not known, so its name must say whether that is a number. */
function shownBy(call: Call, fields: readonly Field[]): Value {
  const values = fields.map((field) =>
    withGuess(
      cleaned(field, call.source('request'), true),
      Guess.Stored | (isNamedLikeNumber(field) ? Guess.TextColumn : Guess.None),
    ),
  );
  return joinAll([UNKNOWN, ...values]);
}

const isNamedLikeNumber = ({ path, type }: Field): boolean =>
  /(?:id|_by|ordering|state|published|access|hits)$/.test(path.at(-1) ?? '') ||
  /^(?:radio|checkbox|number|integer|calendar)$/.test(type);

/** A form's object has a class for each file, so that it is known wherever it goes. */
const FORM_IN = 'joomla\\cms\\form in\\';

export class Forms {
  private readonly fields: ReadonlyMap<string, readonly Field[]>;

  constructor(texts: Readonly<Record<string, string>>) {
    const files = Object.entries(texts).filter(([path]) => FORM_FILE.test(path));
    this.fields = new Map(files.map(([path, xml]) => [path.toLowerCase(), fieldsIn(xml)]));
  }

  /** The form whose file the argument names, of those that are nearest to the call. */
  at(call: Call, position: number): Value {
    call.runsByName(call.arg(position));
    const names = call.keysAt(position).map((key) => `/${key.replace(/^.*\/|\.xml$/g, '').toLowerCase()}.xml`);
    const paths = [...this.fields.keys()].filter((path) => names.some((name) => path.endsWith(name)));
    const found = nearestOf(paths, (path) => path, call.callerPath.toLowerCase());
    return joinAll(
      (found.length > 0 ? found.map((path) => FORM_IN + path) : [FORM[0]]).map((name) => call.instance(name)),
    );
  }

  /** What a form makes of data. One whose file is not known is taken to have only the usual filter. */
  process(form: Value, data: Value, isValidated: boolean): Value {
    const lists = classNamesOf(form).map((name) => this.fields.get(name.slice(FORM_IN.length)));
    const known = lists.flatMap((fields) => (fields ? [dataFor(fields, data, isValidated)] : []));
    return known.length > 0 ? joinAll(known) : asString(data);
  }

  /** A form shows what was once posted to it. */
  private valueIn(call: Call): Value {
    call.dependsOn(call.arg(0));
    const path = [...stringsOf(call.arg(1)).flatMap((group) => group.split('.')), ...stringsOf(call.arg(0))];
    const fields = classNamesOf(call.owner).flatMap((name) => this.fields.get(name.slice(FORM_IN.length)) ?? []);
    return shownBy(
      call,
      fields.filter((field) => field.path.join() === path.join()),
    );
  }

  /** What an object of a field's class holds, which forms name by its type. */
  valueOfField(call: Call): Value {
    const [className = ''] = classNamesOf(call.owner);
    const own = className.replace(/^.*\\field\\|^jformfield|field$/g, '').replaceAll('\\', '_');
    const fields = [...this.fields.values()].flat().filter(({ type }) => type === own);
    return join(call.field(call.owner, 'value'), shownBy(call, fields));
  }

  get model(): Model {
    const processes = (isValidated: boolean): CallModel => ({
      // The data is mostly validated next, and dropped if that fails.
      evaluate: (call) =>
        this.process(
          call.owner,
          call.arg(0),
          isValidated || call.writtenCallees().some((name) => /^validate$/i.test(name)),
        ),
    });
    const { classes = [], methodNamed } = families({
      names: FORM,
      methods: {
        getInstance: { evaluate: (call) => this.at(call, 1) },
        filter: processes(false),
        process: processes(true),
        getValue: { evaluate: (call) => this.valueIn(call) },
      },
      // Its fields escape their values.
      otherwise: () => CLEAN,
    });
    const own = [...this.fields.keys()].map((path) => [FORM_IN + path, { parents: [FORM[0]] }] as const);
    return { classes: [...[classes].flat(), Object.fromEntries(own)], methodNamed };
  }
}

/** A model's form travels as a constant, since Joomla and not the project hands its data to `save()`. */
const formOf = (className: string): string => `form of ${className.toLowerCase()}`;

export function declareForm(call: Call, form: Value): void {
  call.define(formOf(call.caller.className ?? ''), joinAll(classNamesOf(form).map(constant)));
}

export function declaredForm(around: Surroundings, lineage: readonly string[]): Value | undefined {
  const names = lineage.map((name) => stringsOf(around.constant(formOf(name)))).find(({ length }) => length > 0);
  return names && joinAll(names.map((name) => around.instance(name)));
}
