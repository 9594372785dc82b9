/* What an application's own files say of its version and its settings. */
import { ASCII, withoutCharacters } from '../php/characters';

export const SETTINGS_FILES =
  /(?:^|\/)(?:config\/(?:config|autoload)|Config\/(?:App|Routing|Feature)|core\/CodeIgniter)\.php$|^composer\.json$/;

const OLDER_SETTING = /\$config\[['"](?:base_url|permitted_uri_chars|subclass_prefix|global_xss_filtering)['"]/;

export interface Settings {
  /** Undefined if nothing shows it. */
  readonly version: 2 | 3 | 4 | undefined;
  readonly mayBeOlder: boolean;
  readonly mayBeFourth: boolean;
  /** Those that the router lets pass in a segment of the path. */
  readonly segmentCharacters: string;
  /** `global_xss_filtering`. */
  readonly cleansInput: boolean;
  /** Of the application's classes that replace the framework's. */
  readonly prefix: string;
  /** By property, in lower case: the classes that every request loads. */
  readonly autoloaded: ReadonlyMap<string, string>;
  readonly routesByName: boolean;
  /** Such routing leads only to the methods whose names start with the request's verb. */
  readonly needsVerb: boolean;
}

function withoutComments(code: string): string {
  return code.replace(/('(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*")|\/\*[^]*?\*\/|(?:\/\/|#).*/g, '$1');
}

/** The code that is last assigned to `$config['name']` or to the property `$name`. */
function assigned(code: string, name: string): string | undefined {
  const pattern = new RegExp(String.raw`(?:\[['"]${name}['"]\]|\$${name})\s*=\s*((?:'[^']*'|"[^"]*"|[^;'"])*);`, 'g');
  return [...code.matchAll(pattern)].at(-1)?.[1]?.trim();
}

function textIn(code: string | undefined): string | undefined {
  return /^(['"])(.*)\1$/.exec(code ?? '')?.[2];
}

/** The setting is the inside of a class of characters. Without it, the router lets everything pass. */
function charactersIn(permitted: string | undefined): string {
  const all = withoutCharacters(ASCII, '/');
  try {
    const pattern = new RegExp(`[${permitted?.replace(/\\[px]\{[^}]*\}/gi, 'a-z') ?? ''}]`, 'i');
    return permitted ? [...all].filter((character) => pattern.test(character)).join('') : all;
  } catch {
    return all;
  }
}

function autoloadedBy(code: string): Map<string, string> {
  const lists = ['libraries', 'drivers', 'model'].map((name) => assigned(code, name)).join();
  return new Map(
    [...lists.matchAll(/['"](?:[\w/]*\/)?(\w+)['"](?:\s*=>\s*['"](\w+)['"])?/g)].map(
      ([, className = '', alias = className]) => [alias.toLowerCase(), className],
    ),
  );
}

export function settingsIn(texts: Readonly<Record<string, string>>): Settings {
  const codeOf = (path: RegExp): string =>
    Object.entries(texts)
      .flatMap(([each, text]) => (path.test(each) ? withoutComments(text) : []))
      .join('\n');
  const [older, newer] = [codeOf(/config\/config\.php$/), codeOf(/Config\/\w+\.php$/)];
  const [core, composer] = [codeOf(/core\/CodeIgniter\.php$/), texts['composer.json'] ?? ''];
  const isNewer =
    /\bnamespace\s+Config\b/.test(newer) || /"codeigniter4\/(?:framework|codeigniter4|appstarter)"/.test(composer);
  const isOlder = core !== '' || OLDER_SETTING.test(older) || /"(?:codeigniter\/framework|bcit-ci\/)/i.test(composer);
  const olderVersion = /CI_VERSION['"]?\s*[,=]\s*['"]2\./.test(core) ? 2 : 3;
  const isOn = (code: string, name: string): boolean => /^true$/i.test(assigned(code, name) ?? '');
  const permitted = charactersIn(
    textIn(assigned(older, 'permitted_uri_chars') ?? assigned(newer, 'permittedURIChars')),
  );
  // Such a segment is not decoded, and servers refuse a path with a plain space.
  const isAsSent = /^(?:AUTO|REQUEST_URI)$/.test(textIn(assigned(older, 'uri_protocol')) ?? '');
  return {
    version: isNewer === isOlder ? undefined : isNewer ? 4 : olderVersion,
    mayBeOlder: isOlder || !isNewer,
    mayBeFourth: isNewer || !isOlder,
    segmentCharacters: isAsSent ? withoutCharacters(permitted, ' ') : permitted,
    cleansInput: isOn(older, 'global_xss_filtering'),
    prefix: textIn(assigned(older, 'subclass_prefix')) ?? 'MY_',
    autoloaded: autoloadedBy(codeOf(/config\/autoload\.php$/)),
    routesByName: isOn(newer, 'autoRoute'),
    needsVerb: isOn(newer, 'autoRoutesImproved'),
  };
}

/** For the helpers that both generations have. Without settings, the newer is known by its folders' capitals. */
export function isFourth({ version }: Settings, path: string): boolean {
  return version === undefined
    ? /(?:^|\/)(?:Controllers|Views|Models|Filters|Config|Cells)\//.test(path)
    : version === 4;
}
