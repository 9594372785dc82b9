/* The words of findings, traces and hovers. */
import type { Rule } from '../../../shared/rules';
import { spanOf } from '../syntax/ir';
import { templateLanguageOf } from '../syntax/languages';
import type { Codebase } from '../taint/codebase';
import type { Places } from '../taint/contexts/variants';
import { Kind } from '../taint/domain/kinds';
import type { Event, Location } from '../taint/trace/cause';
import type { Trace } from '../taint/trace/tracer';
import { misfit, specialCure, WITH_QUOTES } from './contexts';
import { expressionAt, namingRead } from './input-names';
import { compareTexts, type Place, type TraceStep } from './report';

interface Danger {
  readonly rule: Rule;
  /** Completes "dangerous for". */
  readonly use: string;
  /** Completes "reaches `echo` as". */
  readonly role: string;
  readonly cure: string;
}

const DANGERS: ReadonlyMap<Kind, Danger> = new Map<Kind, Danger>([
  [Kind.Html, { rule: 'SecurityCheck-XSS', use: 'HTML', role: 'HTML', cure: 'Escape it with htmlspecialchars().' }],
  [
    Kind.Sql,
    {
      rule: 'SecurityCheck-SQLInjection',
      use: 'SQL',
      role: 'SQL',
      cure: 'Bind it as a parameter of a prepared statement.',
    },
  ],
  [
    Kind.Shell,
    {
      rule: 'SecurityCheck-ShellInjection',
      use: 'shell commands',
      role: 'a shell command',
      cure: 'Escape it with escapeshellarg().',
    },
  ],
  [
    Kind.Serialize,
    {
      rule: 'SecurityCheck-PHPSerializeInjection',
      use: 'unserialize',
      role: 'serialized data',
      cure: "Use json_decode(), or pass ['allowed_classes' => false].",
    },
  ],
  [
    Kind.Code,
    {
      rule: 'SecurityCheck-RCE',
      use: 'PHP code',
      role: 'code',
      cure: 'No escaping makes this safe: pick from a fixed list instead.',
    },
  ],
  [
    Kind.Path,
    {
      rule: 'SecurityCheck-PathTraversal',
      use: 'file paths',
      role: 'a file path',
      cure: 'Pick the file from a fixed list, or cut the input down with basename().',
    },
  ],
  [
    Kind.Regex,
    {
      rule: 'SecurityCheck-ReDoS',
      use: 'regular expressions',
      role: 'a regular expression',
      cure: 'Escape it with preg_quote().',
    },
  ],
  [
    Kind.Custom1,
    {
      rule: 'SecurityCheck-CUSTOM1',
      use: 'custom1',
      role: 'custom1 data',
      cure: 'Pass it through a function marked escapes_custom1.',
    },
  ],
  [
    Kind.Custom2,
    {
      rule: 'SecurityCheck-CUSTOM2',
      use: 'custom2',
      role: 'custom2 data',
      cure: 'Pass it through a function marked escapes_custom2.',
    },
  ],
  [
    Kind.Redirect,
    {
      rule: 'SecurityCheck-OpenRedirect',
      use: 'redirects',
      role: 'the target of a redirect',
      cure: 'Put a fixed host or local path before it, or pick from a fixed list.',
    },
  ],
  [
    Kind.Header,
    {
      rule: 'SecurityCheck-HeaderInjection',
      use: 'headers',
      role: 'a header',
      cure: 'Pick the header from a fixed list. In mail and in requests, remove line breaks.',
    },
  ],
  [
    Kind.Request,
    {
      rule: 'SecurityCheck-SSRF',
      use: 'server requests',
      role: 'the address of a request',
      cure: 'Put a fixed scheme, host and "/" before it, or pick from a fixed list.',
    },
  ],
  [
    Kind.Ldap,
    {
      rule: 'SecurityCheck-LDAPInjection',
      use: 'LDAP',
      role: 'an LDAP filter or name',
      cure: 'Escape it with ldap_escape().',
    },
  ],
  [
    Kind.XPath,
    {
      rule: 'SecurityCheck-XPathInjection',
      use: 'XPath',
      role: 'XPath',
      cure: 'Quote it with DOMXPath::quote(), or allow only letters and digits.',
    },
  ],
  [
    Kind.Xml,
    {
      rule: 'SecurityCheck-XXE',
      use: 'XML with entities',
      role: 'XML whose entities are loaded',
      cure: 'Parse it without LIBXML_NOENT, LIBXML_DTDLOAD and LIBXML_DTDVALID.',
    },
  ],
  [
    Kind.Upload,
    {
      rule: 'SecurityCheck-UnrestrictedUpload',
      use: 'names of uploads',
      role: "the extension of an uploaded file's name",
      cure: 'Hold the extension against a list of those that are allowed, or choose it on the server.',
    },
  ],
  [
    Kind.Setting,
    {
      rule: 'SecurityCheck-SettingInjection',
      use: 'names of settings',
      role: 'the name of a setting',
      cure: 'Put a fixed prefix before it, or pick from a fixed list.',
    },
  ],
  [
    Kind.Escaped,
    {
      rule: 'SecurityCheck-DoubleEscaped',
      use: 'a second HTML escaper',
      role: 'plain text',
      cure: 'Escape it once only, where it is output.',
    },
  ],
]);

/** The built-in dangers, and those that the project's models add. */
export function dangersIn({ program }: Codebase, kinds: Kind): [Kind, Danger][] {
  const added = program.models.kinds.map(({ kind, name, rule, advice = '' }): [Kind, Danger] => [
    kind,
    { rule, use: name, role: `data that is dangerous for ${name}`, cure: advice },
  ]);
  return [...DANGERS, ...(kinds & (Kind.Added | Kind.Marked) ? added : [])].filter(([kind]) => kind & kinds);
}

const MAX_EXCERPT = 60;
const MAX_NAMED_INPUTS = 3;

export function placeOf({ fn, site }: Location): Place {
  return { path: fn.path, span: spanOf(fn.layout, site) };
}

/** Code on one line, with nothing in it that a terminal would act on. */
export function excerpt(codebase: Codebase, { path, span }: Place): string {
  const text = codebase
    .source(path)
    .slice({ start: span.start, end: Math.min(span.end, span.start + 4 * MAX_EXCERPT) })
    .replace(/[\s\p{Cc}]+/gu, ' ');
  const characters = text.length > MAX_EXCERPT ? [...text] : [];
  return characters.length > MAX_EXCERPT ? `${characters.slice(0, MAX_EXCERPT - 1).join('')}…` : text;
}

/** The code that reads the input. With the `later` steps of its trace, that may be the call of a getter. */
export function nameOfSource(codebase: Codebase, source: Event | undefined, later: readonly Event[] = []): string {
  if (source?.action !== 'source') return 'elsewhere';
  const event = namingRead(codebase, source, later);
  const [read, place] = [expressionAt(event), placeOf(event)];
  if (!read) return event.subject ?? excerpt(codebase, place);
  const code = excerpt(codebase, place);
  if (read.op !== 'methodCall' || !code.endsWith('…')) return code;
  // Of a long chain of calls, it is the last that has the key.
  const { end: start } = spanOf(event.fn.layout, read.object.at);
  return `…${excerpt(codebase, { ...place, span: { start, end: place.span.end } }).replace(/^[ )]+/, '')}`;
}

function nameOfEscaper(codebase: Codebase, event: Event | undefined): string {
  return (event?.action === 'source' ? event.subject : undefined) ?? nameOfSource(codebase, event);
}

export function messageFor(
  codebase: Codebase,
  kind: Kind,
  { events, at }: Trace,
  { places, isEscaped }: { readonly places: Places; readonly isEscaped: boolean },
  otherInputs: readonly TraceStep[],
): string {
  const { role = '', cure: usual = '' } = dangersIn(codebase, kind)[0]?.[1] ?? {};
  const advice = adviceFor(codebase, kind, events.at(-1) ?? at);
  const cure = specialCure(kind, places, advice !== undefined) ?? advice ?? usual;
  const sink = events.at(-1)?.subject ?? 'a sink';
  const way = at === events.at(-1) ? '' : `is passed to ${at.subject ?? 'a function'} and `;
  if (kind === Kind.Escaped)
    return `Text that ${nameOfEscaper(codebase, events[0])} has already escaped ${way}is escaped again by ${sink}. ${cure}`;
  const source = nameOfSource(codebase, events[0], events.slice(1));
  const place = isEscaped ? misfit(kind, places) : undefined;
  const saved = events.find(({ action }) => action === 'saved')?.subject;
  const detour = saved === undefined ? [] : [`On the way, it is saved in ${saved}.`];
  const remarks = [
    ...detour,
    ...mentionOf(otherInputs, source),
    ...new Set(events.flatMap((event) => remarksAt(codebase, event))),
  ]
    .map((remark) => `${remark} `)
    .join('');
  if (place)
    return `Untrusted input from ${source} ${way}is ${place.name} (${sink}). ${remarks}${place.cure === WITH_QUOTES || (at.fn.body.isTemplate && place.cure.includes('()')) ? (advice ?? place.cure) : place.cure}`;
  return `Untrusted input from ${source} ${way}reaches ${sink} as ${role}. ${remarks}${cure}`;
}

/** The reads of input, other than those on the trace, in the order of the code. */
export function otherInputsOf(codebase: Codebase, { events }: Trace, sources: readonly Event[]): TraceStep[] {
  const others = sources.filter(({ fn, site }) => !events.some((event) => event.fn === fn && event.site === site));
  const byPlace = new Map(others.map((event) => [`${event.site} ${event.fn.id}`, event]));
  return [...byPlace.values()]
    .map((event) => ({ ...placeOf(event), message: excerpt(codebase, placeOf(event)) }))
    .sort((a, b) => compareTexts(a.path, b.path) || a.span.start - b.span.start);
}

function mentionOf(otherInputs: readonly TraceStep[], first: string): string[] {
  const names = [...new Set(otherInputs.map(({ message }) => message))].filter((name) => name !== first);
  const rest = names.length > MAX_NAMED_INPUTS ? ` and ${names.length - MAX_NAMED_INPUTS} more` : '';
  return names.length > 0 ? [`Input from ${names.slice(0, MAX_NAMED_INPUTS).join(', ')}${rest} arrives with it.`] : [];
}

/** In the idiom of a template language or framework. */
function adviceFor(codebase: Codebase, kind: Kind, sink: Event): string | undefined {
  const { path } = sink.fn;
  const language = kind === Kind.Html ? templateLanguageOf(path, codebase.source(path).text) : undefined;
  if (language) return `Print it with ${language.advice}.`;
  return (sink.model?.escaper ?? codebase.program.models.escapers.get(kind))?.advice;
}

/** A trace does not enter a function that a value only passes through, so its remarks are looked up. */
function remarksAt({ analyses }: Codebase, { remark, action, callee }: Event): readonly string[] {
  if (remark !== undefined) return [remark];
  return (action === 'through' && callee ? analyses.analysisOf(callee.id)?.remarks : undefined) ?? [];
}

function describe(codebase: Codebase, event: Event, kind: Kind): string {
  const code = (): string => excerpt(codebase, placeOf(event));
  const subject = event.subject ?? (event.action === 'returned' || event.action === 'assigned' ? '' : code());
  switch (event.action) {
    case 'source':
      return kind === Kind.Escaped ? `Escaped by ${subject}` : `Untrusted input comes from ${subject}`;
    case 'parameter':
      return `Received as ${code()} in ${event.fn.title}`;
    case 'assigned':
      return `Assigned to ${code()}`;
    case 'returned':
      return `Returned from ${event.fn.title}`;
    case 'thrown':
      return 'Thrown in an exception';
    case 'escaped':
      return `Passes through ${subject}, which does not escape it for this use`;
    case 'unjudged':
      return `Passes ${subject}, which Phaint cannot judge`;
    case 'through':
      return `Passes through ${subject}`;
    case 'result':
      return `Comes out of ${subject}`;
    case 'stored':
      return `Passed to ${subject}, which keeps it`;
    case 'saved':
      return `Saved in ${subject}`;
    case 'loaded':
      return `Read back from ${subject}`;
    case 'passed':
      return `Passed to ${subject}`;
    case 'sink':
      return kind === Kind.Escaped ? `Escaped again by ${subject}` : `Reaches ${subject}`;
  }
}

export function stepsOf(codebase: Codebase, events: readonly Event[], kind: Kind): TraceStep[] {
  const steps = events.map((event) => ({ ...placeOf(event), message: describe(codebase, event, kind) }));
  // A loop may pass the same step several times over.
  return steps.filter(({ path, span, message }, index) => {
    const before = steps[index - 1];
    return before?.path !== path || before.span.start !== span.start || before.message !== message;
  });
}

export function usesOf(kinds: Kind): string {
  return [...DANGERS].flatMap(([kind, { use }]) => (kinds & kind ? [use] : [])).join(', ');
}
