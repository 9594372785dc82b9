/* What `extension.json` and `skin.json` say of hooks. */

export interface Manifest {
  readonly handlers: readonly { readonly hook: string; readonly callable: string }[];
}

/** A hook as its handlers' methods spell it. */
export function inMethodName(hook: string): string {
  return hook.replace(/[:\\-]/g, '_');
}

function entriesOf(data: unknown): [string, unknown][] {
  return typeof data === 'object' && data !== null ? Object.entries(data) : [];
}

function fieldOf(data: unknown, name: string): unknown {
  return entriesOf(data).find(([key]) => key === name)?.[1];
}

/** Other programs have files of these names too. */
export function isManifest(data: unknown): boolean {
  return ['manifest_version', 'Hooks', 'AutoloadClasses', 'AutoloadNamespaces'].some(
    (key) => fieldOf(data, key) !== undefined,
  );
}

export function manifestOf(data: unknown): Manifest {
  const handlers = entriesOf(fieldOf(data, 'Hooks')).flatMap(([hook, entries]) =>
    [entries].flat().flatMap((entry) => {
      const name = fieldOf(entry, 'handler') ?? entry;
      if (typeof name !== 'string') return [];
      const className = fieldOf(fieldOf(fieldOf(data, 'HookHandlers'), name), 'class');
      return [{ hook, callable: typeof className === 'string' ? `${className}::on${inMethodName(hook)}` : name }];
    }),
  );
  return { handlers };
}
