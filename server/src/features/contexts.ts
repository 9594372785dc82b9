/* How a finding speaks of the place that an escaper does not fit. */
import { Context } from '../taint/contexts/context';
import {
  contextsIn,
  everyPlaceOf,
  NOWHERE,
  placesOf,
  placesWith,
  Variant,
  type Places,
} from '../taint/contexts/variants';
import { ADDRESSES_IN_PAGE, contextsOf } from '../taint/domain/flow';
import { Kind } from '../taint/domain/kinds';

interface Place {
  readonly name: string;
  readonly cure: string;
}

const AS_JSON = 'Write it with json_encode() and JSON_HEX_TAG, with no quotes around it.';
const IN_HANDLER = 'Write it with json_encode() inside htmlspecialchars(), or pass it in a data attribute.';
export const WITH_QUOTES = 'Escape it with htmlspecialchars() and ENT_QUOTES.';
const BIND = 'Bind it as a parameter of a prepared statement.';
const LISTED = 'No escaping makes this safe: pick from a fixed list instead.';

const KNOWN_SCHEMES = 'Allow only known schemes, or put a fixed path before it.';
const FIXED_HOST = 'Put a fixed host or a local path before it, or pick from a fixed list.';

/** Places in a page that no usual escaper fits. */
const IN_PAGE: readonly (readonly [Places, Place])[] = [
  [placesOf(ADDRESSES_IN_PAGE), { name: 'an address that decides which scripts the page loads', cure: FIXED_HOST }],
  [placesWith(Variant.Navigation), { name: 'the start of an address that a script goes to', cure: KNOWN_SCHEMES }],
  [
    placesWith(Variant.LinkCode),
    { name: 'a javascript: link, which is decoded before it runs', cure: 'Pass it in a data attribute.' },
  ],
  [
    placesWith(Variant.Document),
    {
      name: 'srcdoc, which is decoded to a page',
      cure: 'Sanitize it as HTML before it is escaped, or sandbox the frame.',
    },
  ],
];

/** Why a string of SQL is open although its text is escaped. */
const IN_QUERY: readonly (readonly [Places, Place])[] = [
  [
    placesWith(Variant.Parted),
    {
      name: 'a backslash can free a quote in it, as the text is changed afterwards or only its quotes are escaped',
      cure: `${BIND} Or escape it last, with the driver's own function.`,
    },
  ],
  [
    placesOf(Context.SqlSingleQuoted, Variant.Followed),
    { name: 'a last backslash can take the closing quote away, so that the next input is code', cure: BIND },
  ],
  [
    placesOf(Context.SqlSingleQuoted, Variant.StandardSql),
    { name: 'with backslashes, which protect only in MySQL', cure: `${BIND} Or use this driver's own escaper.` },
  ],
];

const USUAL_PATH = placesOf(Context.LocalPath);

/** What is left open by the usual protection of a command or a path. The names complete "is". */
const LEFT_OPEN: readonly (readonly [Kind, Places, Place])[] = [
  [Kind.Shell, placesWith(Variant.Program), { name: 'escaped, but names the program to run', cure: LISTED }],
  [
    Kind.Shell,
    placesOf(Context.ShellBare) | placesWith(Variant.ShellScript),
    {
      name: 'escaped, but not kept to one argument of a shell command',
      cure: 'Use escapeshellarg() and not escapeshellcmd(), once for each shell that reads it, as those of sh -c and ssh do.',
    },
  ],
  [
    Kind.Path,
    placesWith(Variant.PathStart) | placesWith(Variant.WholePath),
    {
      name: 'free of .., but starts a path, which may thus be absolute or name a stream',
      cure: 'Put a fixed folder before it.',
    },
  ],
  [
    Kind.Path,
    placesWith(Variant.FolderName),
    {
      name: 'used as the name of a folder, and may still be ..',
      cure: 'Refuse that name too, or pick from a fixed list.',
    },
  ],
];

/** These count only if the escaping fits in all other ways. */
const LESSER: readonly (readonly [Places, Place])[] = [
  [placesWith(Variant.Refresh), { name: 'the address to which a meta element redirects', cure: FIXED_HOST }],
  [
    placesWith(Variant.Flipped),
    {
      name: 'a script after another string with input, whose closing quote a backslash can take away',
      cure: 'Write both with json_encode() and JSON_HEX_TAG, with no quotes around them.',
    },
  ],
];
const LESSER_PLACES = LESSER.reduce((all, [places]) => all | places, NOWHERE);

const PLACES: readonly (readonly [Context, Place])[] = [
  [Context.UnquotedAttribute, { name: 'an unquoted attribute', cure: 'Put quotes around the attribute.' }],
  [Context.DoubleQuotedAttribute, { name: 'a double-quoted attribute', cure: WITH_QUOTES }],
  [Context.SingleQuotedAttribute, { name: 'a single-quoted attribute', cure: WITH_QUOTES }],
  [Context.HtmlName, { name: 'the name of a tag or attribute', cure: LISTED }],
  [Context.UrlScheme, { name: 'the start of a URL', cure: KNOWN_SCHEMES }],
  [Context.Handler, { name: 'an event handler or another attribute that is run', cure: IN_HANDLER }],
  [Context.ScriptCode, { name: 'the code of a script', cure: AS_JSON }],
  [Context.Script, { name: 'a string in a script', cure: AS_JSON }],
  [Context.Css, { name: 'CSS', cure: 'Allow only known values.' }],
  [Context.HtmlComment, { name: 'an HTML comment', cure: WITH_QUOTES }],
  [Context.HtmlText, { name: 'HTML text', cure: WITH_QUOTES }],
  [
    Context.SqlBare,
    { name: 'SQL outside quotes', cure: 'Bind it as a parameter, cast it to a number, or pick from a fixed list.' },
  ],
  [Context.SqlIdentifier, { name: 'the name of a table or column', cure: LISTED }],
  [Context.Sql, { name: 'a quoted string of SQL', cure: BIND }],
  [Context.ShellBare, { name: 'a shell command outside quotes', cure: 'Escape it with escapeshellarg().' }],
  [Context.Shell, { name: 'quotes in a shell command', cure: 'Use escapeshellarg(), with no quotes around it.' }],
];

/** What a value is escaped for, by a context in which it is safe. */
const PURPOSES: readonly (readonly [Context, string])[] = [
  [Context.HtmlText, 'HTML text'],
  [Context.ScriptCode, 'a script'],
  [Context.SqlSingleQuoted, 'a string of SQL'],
];

function placeInPage(kind: Kind, places: Places): Place | undefined {
  return kind === Kind.Html
    ? [...IN_PAGE, ...(places & ~LESSER_PLACES ? [] : LESSER)].find(([each]) => each & places)?.[1]
    : undefined;
}

/** Completes "is", with what to do about it. Undefined if the places have no name. */
export function misfit(kind: Kind, places: Places): Place | undefined {
  const open = LEFT_OPEN.find(([each, at]) => each === kind && at & places && !(places & USUAL_PATH))?.[2];
  if (open) return open;
  // A way out of the attribute is the first thing to mend.
  const inPage = places & everyPlaceOf(Context.Attribute) ? undefined : placeInPage(kind, places);
  if (inPage) return { ...inPage, name: `escaped, but used in ${inPage.name}` };
  const contexts = contextsIn(places & ~LESSER_PLACES);
  const isQuoted = !(contexts & (Context.SqlBare | Context.SqlIdentifier));
  const inQuery = isQuoted ? IN_QUERY.find(([each]) => each & places)?.[1] : undefined;
  if (inQuery) return { ...inQuery, name: `escaped for a string of SQL, but ${inQuery.name}` };
  const [context = Context.None, place] = PLACES.find(([each]) => each & contexts) ?? [];
  const purpose =
    kind === Kind.Shell
      ? 'a shell argument'
      : PURPOSES.find(([each]) => each & contextsOf(kind) && !(each & context))?.[1];
  return place && { ...place, name: `escaped for ${purpose ?? 'another place'}, but used in ${place.name}` };
}

const BEYOND_ESCAPERS = Context.HtmlName | Context.Css | Context.SqlIdentifier;
const BEYOND_PLAIN_ESCAPERS = Context.UrlScheme | Context.Script | Context.Handler | Context.SqlBare;

/** For raw input in a place where the usual advice would not help. A framework's advice covers more places. */
export function specialCure(kind: Kind, places: Places, hasFramework: boolean): string | undefined {
  const inPage = placeInPage(kind, places);
  if (inPage) return inPage.cure;
  if (places & placesWith(Variant.Refresh)) return `${FIXED_HOST} Then escape it for the attribute.`;
  const contexts = contextsIn(places & ~LESSER_PLACES);
  const special = BEYOND_ESCAPERS | (hasFramework ? Context.None : BEYOND_PLAIN_ESCAPERS);
  return contexts & ~(special | Context.Attribute)
    ? undefined
    : PLACES.find(([each]) => each & contexts & special)?.[1].cure;
}
