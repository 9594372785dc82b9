/* Reads Progpilot's specification files, and says what is wrong with one. */
import Ajv, { type ErrorObject } from 'ajv';
import { otherAttacks } from '../models/progpilot/attacks';
import {
  CONDITIONS,
  SECTIONS,
  type Entry,
  type ParameterEntry,
  type Specification,
} from '../models/progpilot/specification';
import { MAX_ADDED_KINDS } from './added-kinds';
import { UserError } from './errors';
import { readJson } from './json-file';

/** Older files say `condition`. */
interface Conditional {
  readonly condition?: string | readonly string[];
  readonly conditions?: string | readonly string[];
}
type WrittenParameter = Omit<ParameterEntry, 'conditions'> & Conditional;
type WrittenEntry = Omit<Entry, 'conditions' | 'parameters'> &
  Conditional & { readonly language?: string; readonly parameters?: readonly WrittenParameter[] };
type Written = Partial<Record<keyof Specification, readonly WrittenEntry[]>>;

const text = { type: 'string', minLength: 1 };
const key = { type: ['string', 'integer'] };
const listOf = (items: object): object => ({ type: 'array', items });
const object = (required: readonly string[], properties: object): object => ({ type: 'object', required, properties });
const conditions = { if: { type: 'array' }, then: listOf({ enum: CONDITIONS }), else: { enum: CONDITIONS } };
const common = { condition: conditions, conditions, array_index: key };
const values = listOf(object(['value'], { value: { type: ['string', 'number', 'boolean'] }, prevent: listOf(text) }));
const parameters = listOf(object(['id'], { ...common, id: { type: 'integer', minimum: 1 }, values }));
const fields = {
  ...common,
  parameters,
  name: text,
  language: text,
  instanceof: text,
  attack: text,
  cwe: key,
  is_function: { type: 'boolean' },
  prevent: listOf(text),
};
const SCHEMA = object(
  [],
  Object.fromEntries(
    SECTIONS.map((name) => [name, listOf(object(name === 'sinks' ? ['name', 'attack'] : ['name'], fields))]),
  ),
);

function explain({ keyword, instancePath, params, message, data }: ErrorObject): string {
  const place =
    instancePath
      .replace(/\/(\d+)/g, '[$1]')
      .replaceAll('/', '.')
      .slice(1) || 'the file';
  if (keyword === 'required') return `${place} lacks the key "${String(params.missingProperty)}".`;
  if (keyword === 'enum') return `${place} is ${JSON.stringify(data)}. Use one of: ${CONDITIONS.join(', ')}.`;
  return `${place} ${message ?? 'is wrong'}, and is ${JSON.stringify(data).slice(0, 60)}.`;
}

function readFile(file: string, shownName: string): Written {
  const data = readJson(file, shownName) ?? {};
  const validate = new Ajv({ strict: false, verbose: true, allErrors: true, validateSchema: false }).compile<Written>(
    SCHEMA,
  );
  if (!validate(data)) {
    const errors = (validate.errors ?? []).filter(({ keyword }) => keyword !== 'if');
    throw new UserError(errors.map((error) => `${shownName}: ${explain(error)}`).join('\n'));
  }
  if (SECTIONS.some((name) => data[name])) return data;
  throw new UserError(`${shownName} has none of the keys ${SECTIONS.join(', ')}.`);
}

function inOneSpelling<Item extends Conditional>(item: Item): Item & { conditions: string[] } {
  return { ...item, conditions: [item.condition ?? [], item.conditions ?? []].flat() };
}

/** `files` are pairs of a path and the name that messages use. */
export function readSpecifications(files: readonly (readonly [string, string])[]): Specification {
  const all = files.map(([file, shownName]) => readFile(file, shownName));
  const section = (name: keyof Specification): Entry[] =>
    all
      .flatMap((written) => written[name] ?? [])
      .filter(({ language = 'php' }) => language.toLowerCase() === 'php')
      .map((entry) => ({ ...inOneSpelling(entry), parameters: (entry.parameters ?? []).map(inOneSpelling) }));
  const specification = {
    sources: section('sources'),
    sinks: section('sinks'),
    sanitizers: section('sanitizers'),
    validators: section('validators'),
  };
  const attacks = [...otherAttacks(specification).keys()];
  if (attacks.length <= MAX_ADDED_KINDS) return specification;
  throw new UserError(
    `${files.map(([, name]) => name).join(', ')}: the key "attack" has ${attacks.length} values that Phaint has no rule for, and at most ${MAX_ADDED_KINDS} can be added: ${attacks.join(', ')}.`,
  );
}
