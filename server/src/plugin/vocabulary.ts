/* Shorthands that let a model read like a table. */
import { Context } from '../taint/contexts/context';
import { Lead, LEAD } from '../taint/contexts/lead';
import { onlyIn } from '../taint/domain/context-map';
import { decoding, escaping, keeping, UNCHANGED, type Flow } from '../taint/domain/flow';
import { Guess } from '../taint/domain/guesses';
import { Kind } from '../taint/domain/kinds';
import { modify } from '../taint/domain/operations';
import { carryByPart, guessed } from '../taint/domain/taint';
import { stateAfter } from '../taint/domain/text';
import { mapAllTaints } from '../taint/domain/traverse';
import { textOf, type Value } from '../taint/domain/value';
import type { Escaper } from '../taint/spec/escaper';
import type { CallModel, Selector, SourceName } from '../taint/spec/model';

export { revived } from '../taint/domain/revival';

/** Its result has nothing of its arguments in it. */
export const CLEAN: CallModel = { passes: {} };

export function passes(...selectors: readonly Selector[]): CallModel {
  return { passes: Object.fromEntries(selectors.map((selector) => [selector, UNCHANGED])) };
}

export function escapes(kinds: Kind, selector: Selector = '0', except = Context.None): CallModel {
  return { passes: { [selector]: escaping(kinds, except) } };
}

/** Escapes for HTML with entities, which must happen only once. */
export function escapesHtml(selector: Selector = '0'): CallModel {
  return { ...escapes(Kind.Html, selector), sinks: { [selector]: Kind.Escaped }, adds: Kind.Escaped };
}

export function decodes(kinds: Kind, selector: Selector = '0'): CallModel {
  return { passes: { [selector]: decoding(kinds) } };
}

export function sink(kinds: Kind, ...selectors: readonly Selector[]): CallModel {
  return { ...CLEAN, sinks: Object.fromEntries(selectors.map((selector) => [selector, kinds])) };
}

/** Escapes with a method of the sink's own receiver. */
export function byMethod(name: string, quotes: Escaper['quotes']): Escaper {
  return {
    quotes,
    needsConnection: true,
    wrap: ({ asString, receiver }) => (receiver === undefined ? undefined : `${receiver}->${name}(${asString})`),
  };
}

export function source(name: SourceName): CallModel {
  return { ...CLEAN, source: name };
}

/** The same entry for each of the names, which are separated by white space. */
export function each<Entry>(names: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, entry]),
  );
}

export function startsLikeSql(value: Value): boolean {
  const lead: Lead = stateAfter(textOf(value), LEAD);
  return lead === Lead.Sql;
}

/** Sanitized markup, which is safe as an element's content and nowhere else. */
export const AS_MARKUP = escaping(Kind.Html, Context.Html & ~Context.HtmlText);
/** Escaped for a string of SQL, whose quotes the caller adds. */
export const IN_SQL_STRING = escaping(Kind.Sql, Context.SqlBare | Context.SqlIdentifier);
/** A whole string or name of SQL, with its quotes. */
export const AS_SQL_LITERAL = escaping(Kind.Sql, Context.Sql & ~Context.SqlBare);

export function flows(flow: Flow, selector: Selector = '0'): CallModel {
  return { passes: { [selector]: flow } };
}

/** Input that is dangerous only in rare settings. It lowers the confidence of a finding. */
export function unlikely(text: Value): Value {
  return modify(text, { taints: guessed(text.taints, Guess.RareSource) });
}

/** The address by which a victim came leads back to the same site. */
export const WITHIN_SITE: Flow = {
  ...keeping(Kind.Tainted & ~(Kind.Redirect | Kind.Request)),
  contexts: onlyIn(Context.All & ~(Context.Url | Context.UrlScheme)),
};

/** The path of a request as it was sent. It may begin with `//`, and then names another host if it starts an address. */
export const REQUESTED_PATH: Flow = {
  ...WITHIN_SITE,
  kinds: WITHIN_SITE.kinds | Kind.Redirect,
  contexts: WITHIN_SITE.contexts.or(onlyIn(Context.UrlStart)),
};

export const OWN_PATH: CallModel = { evaluate: (call) => call.text(call.source('request'), REQUESTED_PATH) };

/** The result is the address of the current request. */
export const OWN_URL: CallModel = { evaluate: (call) => call.text(call.source('request'), WITHIN_SITE) };

/** Applies a flow to every text in a value, and keeps its keys apart as far as they are known. */
export function mapText(value: Value, flow: Flow): Value {
  return modify(
    mapAllTaints(value, (taints) => carryByPart(taints, flow)),
    { text: undefined },
  );
}

/** Leaves out what the project's own callers pass, for a check that is about the framework's call alone. */
export function withoutParameters(value: Value): Value {
  return mapAllTaints(value, (taints) => taints.filter(({ origin }) => origin.kind !== 'parameter'));
}
