/* What the name of a function says that it is for, where its code is absent or cannot be judged. */
import { Kind, type Purpose } from '../../plugin';

const words = (list: string): RegExp => new RegExp(`(?:^| )(?:${list.trim().split(/\s+/).join('|')})(?: |$)`);

const CLEANS =
  words(String.raw`\w*saniti[sz]\w* \w*clean(?:se|ed|er)? \w*escap\w* esc purif\w* slug\w* scrub tidy neutrali[sz]e
  \w*specialchars \w*entities \w*encode quote\w* \w*safe secure kses \w*xss\w* strip\w* alphanum\w*`);
/** Most other filters are hooks, or pick rows. */
const FILTERS = /^filter (?:input|text|string|chars|xss|html|tags|name|filename)$/;
/** To mend a file's name is to take out what does not belong in one. */
const MENDS_NAME = /^(?:fix|normali[sz]e|correct) file ?name$/;
/** The escapers of template engines. */
const SHORT_ESCAPER = /^(?:e|ee|h|hsc|attr)$/;
const UNDOES = words(String.raw`un(?:esc|quot|safe|saniti|clean)\w* \w*decode \w*slashes raw mark cache up`);
const CHECKS =
  words(String.raw`is\w* \w*valid\w* verif\w* check\w* assert\w* ensure \w*allow\w* permit\w* accept\w* whitelist\w*
  \w*safe sane ok legal looks match\w* test has contains exists?`);
const OF_BAD_VALUES =
  words(String.raw`invalid bad evil unsafe dangerous malicious suspicious illegal forbidden disallowed denied
  blocked banned blacklist\w* private reserved xss injection traversal fails?`);
/** These look at the type, the size or the sender, and let any text pass. */
const NOT_OF_CONTENT =
  words(String.raw`(?:is)?(?:empty|null|set|blank|string|array|scalar|object|callable|serialized|json) len length size
  required nonce token captcha recaptcha csrf referr?er password pass login logged auth\w* permissions? capabilit\w+ access rights? roles?
  admin error changed duplicate unique spam`);

/** A well-formed address may still lead anywhere. */
const OF_FORM = /^(?:is |check |)(?:valid\w* )?(?:ur[li]|link)(?: valid)?$/;

/** A word that names one use narrows a function's purpose to the dangers of that use. */
const USES: readonly (readonly [RegExp, Kind])[] = [
  [
    words(String.raw`\w*html\w* \w*xss\w* \w*specialchars \w*entities kses purif\w* attr\w* tags? markup xml js css`),
    Kind.Html,
  ],
  [words(String.raw`\w*sql\w* db like identifier column table orderby`), Kind.Sql],
  [words(String.raw`shell\w* cmd command`), Kind.Shell],
  [words(String.raw`ext extension mime\w* \w*type image upload\w*`), Kind.Upload],
  [words(String.raw`\w*path\w* file\w* dir\w* folder traversal`), Kind.Path],
  [words(String.raw`ur[li] link redirect\w* host\w* domain origin`), Kind.Redirect | Kind.Request | Kind.Header],
  [words(String.raw`ldap dn`), Kind.Ldap],
  [words(String.raw`regexp? preg pattern`), Kind.Regex],
];
/** Escaping in general leaves a path or an address as it is. */
const ESCAPES = words(String.raw`\w*escap\w* esc quote\w*`);
const ESCAPABLE = Kind.Html | Kind.Sql | Kind.Shell | Kind.Ldap | Kind.XPath | Kind.Regex;

/** The first word of a method, and the last of a method or of a function with a prefix. */
const GIVES_STATUS = [
  /^(?:is|has|can|should|count|num|delete|save|send|insert|persist)(?: |$)/,
  /(?:^| )(?:count|len|length|size|exists?|ttl|score|total|sum|avg|timestamp|errno|num rows|insert id)$/,
];
const GIVES_ENTRY = [
  /^(?:find(?! and replace| replace)|lookup|look up)(?: |$)/,
  /^(?:get|load|fetch|retrieve|select)(?: \w+)* by \w/,
  /^(?:get|load|retrieve|get (?:one|row|record|entity|repository|storage)|load multiple)$/,
  /.. (?:load|load multiple|lookup)$/,
];
/** These look something up if they are given a key, unless they make an address or a text of it. */
const FETCHES = words('get load fetch read retrieve');
const MAKES_TEXT = words(String.raw`\w*ur[li]s? \w*links? href path dir \w*html markup form field input button tag embed
  \w*code iframe widget sql query where clause message error file filename`);
const KEY_NAMES = /(?:^|_|[a-z](?=[A-Z]))(?:[a-z]?ids?|Ids?|ID|[Kk]ey|[Ss]lug|[Uu]uid)$/;

export function purposeOf(name: string): Purpose | undefined {
  if (SHORT_ESCAPER.test(name)) return { cleans: Kind.Html };
  const text = name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])|_+/g, '$1$3 $2$4')
    .trim()
    .toLowerCase();
  const named = USES.reduce((all, [use, kinds]) => (use.test(text) ? all | kinds : all), Kind.None);
  const isCheck = CHECKS.test(text) && !NOT_OF_CONTENT.test(text) && !OF_FORM.test(text);
  const isCleaner = (CLEANS.test(text) || FILTERS.test(text) || MENDS_NAME.test(text)) && !UNDOES.test(text);
  const isAny = (patterns: readonly RegExp[]): boolean => patterns.some((pattern) => pattern.test(text));
  const gives = isAny(GIVES_STATUS) ? 'status' : isAny(GIVES_ENTRY) ? 'entry' : undefined;
  const keyNames = FETCHES.test(text) && !MAKES_TEXT.test(text) ? KEY_NAMES : undefined;
  if (!isCheck && !isCleaner && !gives && !keyNames) return undefined;
  return {
    cleans: isCleaner ? named || (ESCAPES.test(text) ? ESCAPABLE : Kind.Input) : undefined,
    checks: isCheck ? named || Kind.Input : undefined,
    gives,
    keyNames,
    isTrueIfBad: OF_BAD_VALUES.test(text),
  };
}
