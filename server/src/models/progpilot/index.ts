/* A model from Progpilot's specifications. Each entry adds to what Phaint knows of its function. */
import {
  constant,
  Context,
  decoding,
  escaping,
  flatten,
  join,
  joinAll,
  Kind,
  modify,
  MOVED,
  onlyIn,
  someTaint,
  Type,
  UNKNOWN,
  withElement,
  withoutTaints,
  type Amendment,
  type Amendments,
  type Call,
  type DefineKind,
  type Flow,
  type Guard,
  type Model,
  type Role,
  type Value,
} from '../../plugin';
import { builtInKind, otherAttacks, ruleOfAttack } from './attacks';
import type { Entry, ParameterEntry, Specification } from './specification';

interface Attacks {
  kindOf(attack: string): Kind;
  /** The kinds of the sinks that care for quotes. Only for these does it matter where sanitized text lands. */
  readonly quoted: Kind;
}

const having = ({ parameters }: Entry, ...conditions: readonly string[]): ParameterEntry[] =>
  parameters.filter((parameter) => conditions.some((each) => parameter.conditions.includes(each)));

function caresForQuotes(entry: Entry): boolean {
  return [entry, ...entry.parameters].some(({ conditions }) => conditions.some((each) => each.startsWith('QUOTES')));
}

/** A value is a text, or the name of a constant that the project need not declare. */
function equalValues(call: Call, { id, values = [] }: ParameterEntry): NonNullable<ParameterEntry['values']> {
  const argument = call.arg(id - 1);
  call.dependsOn(argument);
  const { constants = [] } = argument;
  return values.filter(({ value }) => {
    const name = String(value);
    const meant = [name, ...(call.constant(name).constants ?? []).map(String)];
    return (
      call.constantNames(id - 1).includes(name.replace(/^.*::/, '')) ||
      (constants.length > 0 && constants.every((scalar) => meant.includes(String(scalar))))
    );
  });
}

function meetsEqualities(call: Call, entry: Entry): boolean {
  const isEqual = (parameter: ParameterEntry): boolean => equalValues(call, parameter).length > 0;
  return having(entry, 'equals').every(isEqual) && !having(entry, 'notequals').some(isEqual);
}

function withInput(value: Value, input: Value, index: string | number | undefined): Value {
  return index === undefined
    ? join(value, input)
    : withElement(modify(value, { type: value.type | Type.Array }), constant(index), input);
}

function source(entry: Entry): Amendment {
  return {
    result(call, usual) {
      if (entry.parameters.length === 0) return withInput(usual, call.source('request'), entry.array_index);
      for (const { id, array_index: index } of entry.parameters)
        call.assign(id - 1, withInput(call.arg(id - 1), call.source('request'), index));
      return undefined;
    },
  };
}

function sink(entry: Entry, attacks: Attacks): Amendment {
  const kind = attacks.kindOf(entry.attack ?? '');
  const tests = having(entry, 'equals', 'notequals');
  const listed = entry.parameters.filter((parameter) => !tests.includes(parameter)).map(({ id }) => id - 1);
  const judged = (call: Call, value: Value): Value => {
    if (!caresForQuotes(entry)) return kind & attacks.quoted ? call.text(value, MOVED) : value;
    // The quotes of other languages are read like those of SQL.
    const isExposed =
      !(kind & (Kind.Sql | Kind.Html)) &&
      someTaint(
        value,
        ({ escaped, contexts }) => (escaped & kind) !== 0 && (contexts.landsIn(Context.SqlBare) & Context.Sql) !== 0,
      );
    return isExposed ? call.text(value, decoding(kind)) : value;
  };
  return {
    inspect(call) {
      if (!meetsEqualities(call, entry)) return;
      for (const position of listed.length > 0 ? listed : call.args.keys())
        call.check(position, kind, judged(call, call.arg(position)));
    },
  };
}

function preventing(names: readonly string[], attacks: Attacks): Flow {
  if (names.includes('ALL')) return escaping(Kind.Tainted);
  const encodesQuotes = names.includes('QUOTES');
  const named = names.reduce((kinds, name) => kinds | attacks.kindOf(name), Kind.None);
  const kinds = named || (encodesQuotes ? Kind.Sql | (attacks.quoted & ~Kind.Html) : Kind.None);
  const watched = named ? kinds & attacks.quoted : kinds;
  const inTag = encodesQuotes ? Context.UnquotedAttribute | Context.HtmlName : Context.Attribute | Context.HtmlName;
  const inText = encodesQuotes ? Context.SqlBare : Context.Sql;
  const flow = escaping(
    kinds,
    (watched & Kind.Html ? inTag : Context.None) | (watched & Kind.Sql ? inText : Context.None),
  );
  return watched & ~(Kind.Html | Kind.Sql)
    ? { ...flow, contexts: onlyIn(~Context.Sql | inText).after(flow.contexts) }
    : flow;
}

function sanitizer(entry: Entry, attacks: Attacks): Amendment {
  return {
    result(call) {
      const matched = having(entry, 'equals').flatMap((parameter) => equalValues(call, parameter));
      const overriding = matched.flatMap(({ prevent = [] }) => prevent);
      const names = overriding.length > 0 ? overriding : (entry.prevent ?? []);
      const needsMatch = having(entry, 'equals').some(({ values = [] }) => values.every(({ prevent }) => !prevent));
      if (names.length === 0 || (needsMatch && !meetsEqualities(call, entry))) return undefined;
      const expected = having(entry, 'taint').map(({ id }) => call.arg(id - 1));
      const texts = (expected.length > 0 ? expected : call.args).map((value) =>
        call.text(value, preventing(names, attacks)),
      );
      return modify(joinAll([UNKNOWN, ...texts]), { type: Type.Any });
    },
  };
}

/** A valid argument is as harmless as those that must not be tainted. */
function validator(entry: Entry): Amendment {
  return {
    guards(call): Guard[] {
      if (!meetsEqualities(call, entry)) return [];
      const others = joinAll(having(entry, 'not_tainted', 'array_not_tainted').map(({ id }) => call.arg(id - 1)));
      const whenTrue = (value: Value): Value =>
        flatten(others).length > 0
          ? modify(withoutTaints(value), { taints: call.text(others).taints })
          : withoutTaints(value);
      const valid = entry.parameters.length > 0 ? having(entry, 'valid').map(({ id }) => id - 1) : [0];
      return valid.map((position) => ({ position, whenTrue }));
    },
  };
}

function nameOf({ name, instanceof: owner }: Entry, isCalled: boolean): string {
  const member = isCalled ? name : `$${name.replace(/^\$/, '')}`;
  return owner === undefined ? member : `${owner}::${member}`;
}

/** `instanceof` may also name the function that makes the object, or `Class->property`. Such an object gets that name as a class. */
function namingObjects(owner: string): Amendments {
  const result: Amendment['result'] = (call, usual) => join(usual, call.instance(owner));
  const cut = owner.lastIndexOf('->');
  if (cut < 0) return { [owner]: { result } };
  const [holder, member] = [owner.slice(0, cut), owner.slice(cut + 2)];
  const isUnknown = (value: Value): boolean => value.classes.length === 0;
  return {
    ...(holder.includes('->')
      ? namingObjects(holder)
      : {
          [`$${holder}`]: {
            result: (call, usual) => (isUnknown(usual) ? join(usual, call.instance(holder)) : undefined),
          },
        }),
    [`${holder}::$${member}`]: { result },
    [`${holder}::${member}`]: { result },
  };
}

/** A parameter that is a source is one inside the function too. */
function receivingInput(sources: readonly Entry[]): Model {
  const receiving = sources.filter(({ parameters }) => parameters.length > 0);
  const roleOf = ({ parameters }: Entry): Role => ({
    parameter(position, passing) {
      const listed = parameters.find(({ id }) => id === position + 1);
      return listed && withInput(UNKNOWN, passing.source('request'), listed.array_index);
    },
  });
  const isNamed = (name: string, wanted: string): boolean =>
    `\\${name.toLowerCase()}`.endsWith(`\\${wanted.toLowerCase()}`);
  return {
    roles: Object.fromEntries(receiving.map((entry, at) => [`specified source ${at}`, roleOf(entry)])),
    rolesOf: ({ name, lineage }) =>
      receiving.flatMap(({ name: wanted, instanceof: owner }, at) => {
        const isOwner = owner === undefined ? lineage.length === 0 : lineage.some((each) => isNamed(each, owner));
        return isOwner && isNamed(name, wanted) ? [`specified source ${at}`] : [];
      }),
  };
}

export function progpilot(specification: Specification, defineKind: DefineKind): Model {
  const { sources, sinks, sanitizers, validators } = specification;
  const added = new Map(
    [...otherAttacks(specification)].map(([attack, { cwe = '' }]) => {
      const advice = `Pass it through a sanitizer that prevents ${attack}.`;
      return [
        attack,
        defineKind({
          name: attack,
          rule: ruleOfAttack(attack),
          cwe: Number(/\d+/.exec(String(cwe))?.[0]) || undefined,
          advice,
        }),
      ];
    }),
  );
  const kindOf = (attack: string): Kind => builtInKind(attack) ?? added.get(attack) ?? Kind.None;
  const attacks = {
    kindOf,
    quoted: sinks.filter(caresForQuotes).reduce((kinds, { attack = '' }) => kinds | kindOf(attack), Kind.None),
  };
  const owners = new Set(
    [...sources, ...sinks, ...sanitizers, ...validators].flatMap((entry) => entry.instanceof ?? []),
  );
  return {
    ...receivingInput(sources),
    amendments: [
      ...[...owners].map(namingObjects),
      ...sources.map((entry) => ({
        [nameOf(entry, entry.is_function === true || entry.parameters.length > 0)]: source(entry),
      })),
      ...sinks.map((entry) => ({ [nameOf(entry, true)]: sink(entry, attacks) })),
      ...sanitizers.map((entry) => ({ [nameOf(entry, true)]: sanitizer(entry, attacks) })),
      ...validators.map((entry) => ({ [nameOf(entry, true)]: validator(entry) })),
    ],
  };
}
