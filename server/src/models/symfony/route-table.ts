/* The routes that are written in YAML or XML. They have a fixed form, so a few patterns read them. */

export interface ListedRoute {
  readonly path: string;
  readonly requirements: Readonly<Record<string, string>>;
}

/** By `actionKey`. */
export type RouteTable = Readonly<Record<string, readonly ListedRoute[]>>;

/** The same for all spellings: `App\BlogController::showAction`, `AppBundle:Blog:show` and `app.blog_controller:show`. */
export function actionKey(controller: string, method: string): string {
  const owner = controller.replace(/^.*[\\/:.]/, '').replaceAll('_', '');
  return `${owner.replace(/(?<=.)controller$/i, '')} ${method.replace(/(?<=.)Action$/, '')}`.toLowerCase();
}

type Entry = readonly [controller: string | undefined, path: string | undefined, requirements: [string, string][]];

const SCALAR = String.raw`("(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'|[^\s#][^\n]*?)`;

function unquoted(text: string): string {
  if (text.startsWith('"')) return text.slice(1, -1).replace(/\\(["\\])/g, '$1');
  return text.startsWith("'") ? text.slice(1, -1).replaceAll("''", "'") : text;
}

/** The pairs of a map, one on each line or, between braces, all on one. */
function pairsIn(text: string): [string, string][] {
  const end = text.trimStart().startsWith('{') ? String.raw`\s*[,}]` : String.raw`[ \t]*(?:\s#.*)?$`;
  const pairs = text.matchAll(new RegExp(String.raw`["']?(\w+)["']?:[ \t]*${SCALAR}(?=${end})`, 'gm'));
  return [...pairs].map(([, name = '', value = '']) => [name, unquoted(value)]);
}

/** What follows a route's key, up to the next line that is not indented further. */
function valueIn(route: string, key: string): string | undefined {
  return new RegExp(String.raw`^([ \t]+)${key}:(.*(?:\n\1[ \t].*)*)`, 'm').exec(route)?.[2];
}

function inYaml(text: string): Entry[] {
  return text
    .replaceAll('\r', '')
    .split(/^(?=[^\s#])/m)
    .map((route): Entry => {
      const scalar = (key: string): string | undefined => pairsIn(`value:${valueIn(route, key) ?? ''}`)[0]?.[1];
      const defaults = new Map(pairsIn(valueIn(route, 'defaults') ?? ''));
      // A path may be a map of one for each language.
      const path = valueIn(route, '(?:path|pattern)');
      return [scalar('controller') ?? defaults.get('_controller'), path, pairsIn(valueIn(route, 'requirements') ?? '')];
    });
}

function inXml(text: string): Entry[] {
  return text.split(/(?=<route\s)/).map((route): Entry => {
    const attribute = (name: string): string | undefined =>
      new RegExp(`^<route[^>]*\\s${name}="([^"]*)"`).exec(route)?.[1];
    const keyed = (element: string): [string, string][] =>
      [...route.matchAll(new RegExp(`<${element} key="(\\w+)">([^<]*)`, 'g'))].map(([, key = '', value = '']) => [
        key,
        value.trim(),
      ]);
    return [
      attribute('controller') ?? new Map(keyed('default')).get('_controller'),
      attribute('path'),
      keyed('requirement'),
    ];
  });
}

export function routeTableOf(texts: readonly string[]): RouteTable {
  const table = new Map<string, ListedRoute[]>();
  for (const [controller, path, requirements] of texts.flatMap((text) => (/^\s*</.test(text) ? inXml : inYaml)(text))) {
    if (controller === undefined || path === undefined) continue;
    const [, owner = controller, method = '__invoke'] = /^(.*?)::?(\w+)$/.exec(controller) ?? [];
    const key = actionKey(owner, method);
    table.set(key, [...(table.get(key) ?? []), { path: path.trim(), requirements: Object.fromEntries(requirements) }]);
  }
  return Object.fromEntries(table);
}
