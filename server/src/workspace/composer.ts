/* What a project's `composer.json` says. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decode } from './decode';
import { reasonOf } from './errors';

export const COMPOSER_FILE = 'composer.json';

/** Undefined if there is none. One that cannot be read is added to `unread`. */
export function readComposer(root: string, unread: Map<string, string>): unknown {
  const file = path.join(root, COMPOSER_FILE);
  try {
    return existsSync(file) ? JSON.parse(decode(readFileSync(file)) ?? '') : undefined;
  } catch (error) {
    unread.set(COMPOSER_FILE, error instanceof SyntaxError ? 'it is not valid JSON' : reasonOf(error));
    return undefined;
  }
}

export function fieldAt(data: unknown, ...keys: readonly string[]): unknown {
  return keys.reduce<unknown>(
    (part, key) => (typeof part === 'object' && part !== null ? (part as Record<string, unknown>)[key] : undefined),
    data,
  );
}

/** The oldest version that the project admits, such as 7.4 for `^7.4 || ^8.0`. */
export function phpVersionOf(composer: unknown): number | undefined {
  const constraint = fieldAt(composer, 'config', 'platform', 'php') ?? fieldAt(composer, 'require', 'php');
  const bounds = typeof constraint === 'string' ? [...constraint.matchAll(/(?<![<\d.]|[<!]=|<=? )\d+(?:\.\d+)?/g)] : [];
  return bounds.length > 0 ? Math.min(...bounds.map(([version]) => Number(version))) : undefined;
}

/** The project's own name and type, and the packages that it requires. */
export function packagesOf(composer: unknown): string[] {
  const required = fieldAt(composer, 'require');
  const own = [fieldAt(composer, 'name'), fieldAt(composer, 'type')].filter((name) => typeof name === 'string');
  return [...own, ...(typeof required === 'object' && required !== null ? Object.keys(required) : [])];
}
