/* What shows Drupal, and what the manifests, routes and services of its modules say. */
import { parse } from 'yaml';
import { hasFile, hasPackage, type ProjectFiles, type Setting } from '../kit/framework';

export interface Site {
  /** Version 7 or earlier, which escapes little by itself. */
  readonly isOld: boolean;
  /** The names of its modules, themes and profiles, with which their hooks start. */
  readonly extensions: readonly string[];
  /** The entries of all `*.routing.yml`. */
  readonly routes: readonly unknown[];
  /** The permissions that `*.permissions.yml` marks as fit only for trusted roles. */
  readonly restricted: readonly string[];
  /** Classes by the name of their service. */
  readonly services: ReadonlyMap<string, string>;
  /** By the name of the field. */
  readonly fieldTypes: ReadonlyMap<string, string>;
}

/** Core's own are left out, as the model stands for them. */
export const DESCRIPTIONS =
  /^(?!(?:.*\/)?core\/(?:modules|profiles|themes)\/).*(?:\.info|\.(?:info|routing|services|permissions)\.yml|\bfield\.storage\.\w+\.\w+\.yml)$/;
const OLD_MANIFEST = /\.info$/;
const OLD_CORE = /^\s*core\s*=\s*["']?[67]\.x/m;
const MANIFEST = /\.info\.yml$/;
const PACKAGES = /^drupal\/(?:core|core-recommended|drupal)$|^drupal-(?:custom-)?(?:core|module|theme|profile)$/;
const PHP_FILE = /\.(?:php|inc)$/;

export function isDrupal(project: ProjectFiles): boolean {
  if (hasPackage(project, PACKAGES) || hasFile(project, /(?:^|\/)core\/lib\/Drupal\.php$/)) return true;
  const manifests = project.paths.filter((path) => OLD_MANIFEST.test(path) || MANIFEST.test(path));
  const folders = manifests.map((path) => path.replace(/[^/]*$/, ''));
  const code = project.paths.filter((path) => PHP_FILE.test(path));
  const isMostlyModules =
    code.filter((path) => folders.some((each) => path.startsWith(each))).length * 2 >= code.length;
  // Another product may carry a module that connects Drupal to it.
  const own = { ...project, paths: manifests.filter((path) => isMostlyModules || isInSite(path)) };
  return hasFile(own, MANIFEST, /^type:\s*["']?(?:module|theme|profile)\b/m) || hasFile(own, OLD_MANIFEST, OLD_CORE);
}

function isInSite(path: string): boolean {
  return /(?:^|\/)(?:sites\/[^/]+\/(?:modules|themes)|(?:modules|themes)\/(?:custom|contrib|system))\//.test(path);
}

export function fieldOf(data: unknown, ...keys: readonly string[]): unknown {
  return keys.reduce<unknown>(
    (inner, key) => (inner instanceof Object && Object.hasOwn(inner, key) ? Reflect.get(inner, key) : undefined),
    data,
  );
}

export function textAt(data: unknown, ...keys: readonly string[]): string | undefined {
  const found = fieldOf(data, ...keys);
  return typeof found === 'string' ? found : undefined;
}

export function entriesOf(data: unknown): [string, unknown][] {
  return data instanceof Object ? Object.entries(data) : [];
}

/** Drupal would refuse a file that is no YAML, so nothing in it is in force. */
function dataOf(text: string): unknown {
  try {
    return parse(text, { logLevel: 'error', uniqueKeys: false, strict: false });
  } catch {
    return undefined;
  }
}

export function siteOf(texts: Setting['texts']): Site {
  const files = (name: RegExp): [string, string][] =>
    Object.entries(texts).filter(([path]) => DESCRIPTIONS.test(path) && name.test(path));
  const old = files(OLD_MANIFEST).filter(([, text]) => /^\s*name\s*=/m.test(text) || OLD_CORE.test(text));
  const isOld = old.length > files(MANIFEST).length;
  return {
    isOld,
    extensions: [...new Set((isOld ? old : files(MANIFEST)).map(([path]) => nameOfFile(path)))],
    routes: files(/\.routing\.yml$/).flatMap(([, text]) => entriesOf(dataOf(text)).map(([, route]) => route)),
    restricted: files(/\.permissions\.yml$/)
      .flatMap(([, text]) => entriesOf(dataOf(text)))
      .flatMap(([name, permission]) => (fieldOf(permission, 'restrict access') === true ? [name] : [])),
    services: new Map(
      files(/\.services\.yml$/)
        .flatMap(([, text]) => entriesOf(fieldOf(dataOf(text), 'services')))
        .flatMap(([name, service]) => {
          const className = textAt(service, 'class');
          return className === undefined ? [] : [[name, className] as const];
        }),
    ),
    fieldTypes: new Map(
      files(/\bfield\.storage\./).map(([path, text]) => [
        path.split('.').at(-2) ?? '',
        /^type:\s*["']?(\w+)/m.exec(text)?.[1] ?? 'string',
      ]),
    ),
  };
}

/** Without its folder and its extensions. */
export function nameOfFile(path: string): string {
  return path.replace(/^.*\/|\.[^/]*$/g, '');
}
