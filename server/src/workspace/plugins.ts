/* Loads users' plugins, and keeps what one does wrong from stopping the analysis. */
import { createRequire } from 'node:module';
import * as released from '../plugin/released';
import type { Plugin } from '../plugin/users';
import { TooMuchWork } from '../taint/domain/budget';
import type { DefineKind, Model } from '../taint/spec/model';
import { PluginWatch } from './plugin-watch';
import { type WorkerData } from './threads';

/** The hooks whose results go into the analysis as values. */
const VALUE_HOOKS = new Set(['evaluate', 'result', 'whenTrue', 'whenFalse', 'part']);

function isPlain(data: unknown): data is Record<string, unknown> {
  return typeof data === 'object' && data !== null && Object.getPrototypeOf(data) === Object.prototype;
}

function isValue(data: unknown): boolean {
  return typeof data === 'object' && data !== null && 'taints' in data && 'type' in data;
}

export class PluginHost {
  private readonly require = createRequire(process.execPath);
  private readonly loaded = new Set<string>();

  /** `failures` has, by file, why a plugin is switched off. */
  constructor(
    private readonly watch = new PluginWatch(),
    readonly failures = new Map<string, string>(),
  ) {}

  /** Whether a file has been run as a plugin, or as a part of one. */
  hasLoaded(file: string): boolean {
    return this.loaded.has(file) || (this.loaded.size > 0 && file in this.require.cache);
  }

  load(file: string, defineKind: DefineKind): Model {
    this.loaded.add(file);
    const create = (): unknown => {
      const exported = this.require(file) as Plugin | { default?: Plugin };
      const plugin = typeof exported === 'function' ? exported : exported.default;
      if (typeof plugin !== 'function') throw new TypeError('it must export a function that returns its model');
      const model = plugin({ ...released, defineKind });
      if (!isPlain(model)) throw new TypeError('its function must return a plain object, and not a promise');
      return this.guarded(file, model, '');
    };
    return (this.attempt(file, create) as Model | undefined) ?? {};
  }

  private attempt(file: string, run: () => unknown): unknown {
    try {
      return this.failures.has(file) ? undefined : this.watch.during(file, run);
    } catch (error) {
      if (error instanceof TooMuchWork) throw error;
      this.failures.set(file, String(error).split('\n')[0] ?? '');
      return undefined;
    }
  }

  /** The same data, with each function in it, and each that those return, under watch. */
  private guarded(file: string, data: unknown, key: string): unknown {
    if (typeof data === 'function') {
      return (...args: unknown[]) =>
        this.attempt(file, () => {
          const result = (data as (...given: unknown[]) => unknown)(...args);
          if (!VALUE_HOOKS.has(key)) return this.guarded(file, result, '');
          if (result === undefined || isValue(result)) return result;
          throw new TypeError(`"${key}" must return a value of the analysis, or nothing`);
        });
    }
    if (Array.isArray(data)) return data.map((item) => this.guarded(file, item, key));
    if (data instanceof Map) return new Map([...data].map(([name, item]) => [name, this.guarded(file, item, key)]));
    if (!isPlain(data) || isValue(data)) return data;
    return Object.fromEntries(Object.entries(data).map(([name, item]) => [name, this.guarded(file, item, name)]));
  }
}

export function hostFor({ watch, failedPlugins }: WorkerData): PluginHost {
  return new PluginHost(new PluginWatch(watch), new Map(failedPlugins));
}
