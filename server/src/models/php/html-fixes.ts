/* The escaper that each place in a page needs. */
import { Context, type Escaper, type Escaping, type FixSite } from '../../plugin';

export const ENTITY_ESCAPERS = ['htmlspecialchars', 'htmlentities'];
const JSON_FLAGS = ['JSON_HEX_TAG', 'JSON_HEX_AMP', 'JSON_HEX_APOS', 'JSON_HEX_QUOT'];
const OPEN_ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)|'([^']*)|([^\s"'>]*))$/;
const URL_ATTRIBUTE = /^(?:href|src|action|formaction|poster|cite|data|background)$/i;
/** In a path or a fragment, the value may have slashes that must stay. */
const BEFORE_PARAMETER = /^[^#]*[?&;][^&=#]*=[^&#]*$/;

function openAttribute({ before, context }: FixSite): { name: string; value: string } | undefined {
  const found = context & Context.Attribute ? OPEN_ATTRIBUTE.exec(before.slice(before.lastIndexOf('<') + 1)) : null;
  return found ? { name: found[1] ?? '', value: found[2] ?? found[3] ?? found[4] ?? '' } : undefined;
}

function isEscaped({ unsafeIn }: FixSite): boolean {
  return !(unsafeIn & Context.HtmlText);
}

/** The value without an escaper that does not fit. */
function unescaped(site: FixSite, wrong: readonly string[] = []): string | undefined {
  return site.call && [...ENTITY_ESCAPERS, ...wrong].includes(site.call.name) ? site.call.args[0] : undefined;
}

function withEntities(site: FixSite): Escaping | string {
  const { call, value, asString, context, unsafeIn } = site;
  const quoted = context & Context.UnquotedAttribute ? Context.DoubleQuotedAttribute : context;
  if (!(unsafeIn & quoted)) return value;
  if (call && ENTITY_ESCAPERS.includes(call.name)) {
    const [text, flags = '', ...rest] = call.args;
    const others = flags.match(/\bENT_(?!COMPAT|NOQUOTES|QUOTES)\w+/g) ?? [];
    return {
      code: `${call.name}(${[text, ['ENT_QUOTES', ...others].join(' | '), ...rest].join(', ')})`,
      addsFlags: true,
      doubt: /^(?:\\?ENT_\w+|[\s|()])*$/.test(flags) ? undefined : `it replaces the flags ${flags}`,
    };
  }
  // Entities that are there already must stay as they are.
  const keepsEntities = isEscaped(site) && call?.name !== 'strip_tags' && call?.name !== 'json_encode';
  if (keepsEntities) return `htmlspecialchars(${asString}, ENT_QUOTES, 'UTF-8', false)`;
  return `htmlspecialchars(${unescaped(site, ['addslashes']) ?? asString}, ENT_QUOTES)`;
}

function asJson(site: FixSite): string | undefined {
  const { call, context } = site;
  const isCode = context & (Context.ScriptCode | Context.HandlerCode);
  if (call?.name === 'json_encode') {
    const [value, flags, ...rest] = call.args;
    const all = [...(flags === undefined ? [] : [flags]), ...JSON_FLAGS.filter((name) => !flags?.includes(name))];
    return isCode || context === Context.HtmlText
      ? `json_encode(${[value, all.join(' | '), ...rest].join(', ')})`
      : undefined;
  }
  // The browser has been decoding these entities before the handler ran.
  const hasEntities = context & Context.Handler && isEscaped(site);
  const raw =
    unescaped(site, ['addslashes']) ?? (hasEntities ? `htmlspecialchars_decode(${site.value}, ENT_QUOTES)` : undefined);
  // Outside a string, the script has read a number as a number.
  if (isCode) return `json_encode(${raw ?? site.value}, ${[...JSON_FLAGS, 'JSON_NUMERIC_CHECK'].join(' | ')})`;
  return `json_encode(${raw === undefined ? site.asString : `(string) ${raw}`}, ${JSON_FLAGS.join(' | ')})`;
}

/** Only where an expression can start. Elsewhere it is a name, a statement or part of a comment. */
function isScriptValue({ context, before, after }: FixSite): boolean {
  if (!(context & (Context.ScriptCode | Context.HandlerCode))) return true;
  const isStart = context & Context.HandlerCode && /\bon\w+\s*=\s*["']?\s*$/i.test(before);
  return (
    !isStart &&
    /(?:[-=(,:[?+*<>&|!]|\breturn|\bcase)\s*$/.test(before) &&
    !/<script[^>]*>\s*$/i.test(before) &&
    !/^[\w$(]/.test(after)
  );
}

function wrap(site: FixSite): Escaping | string | undefined {
  const { context, unsafeIn } = site;
  const attribute = openAttribute(site);
  const isUrl = attribute !== undefined && URL_ATTRIBUTE.test(attribute.name);
  const hopeless = Context.HtmlName | Context.Css | (unsafeIn & (Context.UrlScheme | Context.Url));
  if (context === Context.None || context & hopeless || (site.isArray && !site.isList)) return undefined;
  // It holds a page, whose entities are decoded first.
  if (attribute?.name === 'srcdoc') return undefined;
  if (site.isList)
    return context & (Context.Script | Context.Handler)
      ? undefined
      : `array_map(function ($item) { return htmlspecialchars((string) $item, ENT_QUOTES); }, ${site.value})`;
  if (context & (Context.Script | Context.Handler)) {
    // A `javascript:` link is decoded once more.
    const json = isUrl || !isScriptValue(site) ? undefined : asJson(site);
    if (json === undefined) return undefined;
    const addsFlags = site.call?.name === 'json_encode';
    const isCode = context & (Context.ScriptCode | Context.HandlerCode) && !addsFlags;
    return {
      code: context & Context.Handler ? `htmlspecialchars(${json}, ENT_QUOTES)` : json,
      quotes: 'adds',
      addsFlags,
      doubt: isCode ? 'a value that is meant as JavaScript, such as true or JSON, becomes a string' : undefined,
    };
  }
  // JSON that is the whole response must stay JSON.
  const json = context === Context.HtmlText && site.call?.name === 'json_encode' ? asJson(site) : undefined;
  if (json !== undefined) return { code: json, addsFlags: true };
  const raw = isEscaped(site) ? unescaped(site) : site.asString;
  return isUrl && raw !== undefined && !site.isAddress && BEFORE_PARAMETER.test(attribute.value)
    ? `rawurlencode(${raw})`
    : withEntities(site);
}

export const FOR_HTML: Escaper = { wrap };

/** What `print_r` prints may be an array. */
export const FOR_DUMP: Escaper = {
  wrap: ({ value, context }) =>
    context === Context.HtmlText ? `htmlspecialchars(print_r(${value}, true), ENT_QUOTES)` : undefined,
};
