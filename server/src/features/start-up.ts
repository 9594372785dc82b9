/*
 * Some applications check or escape the whole request in one start-up file, and then include a page by its name. A page
 * that cannot run by itself is behind that file, although no include shows it.
 */
import { posix } from 'node:path';
import type { FunctionSymbol } from '../symbols/declarations';
import type { Body, Expression } from '../syntax/ir';
import { expressionsIn, expressionsUnder } from '../syntax/walk';
import type { Codebase } from '../taint/codebase';
import { Context } from '../taint/contexts/context';
import { elementAt, isDefinite } from '../taint/domain/arrays';
import { escaping, joinFlows, keeping, type Flow } from '../taint/domain/flow';
import { Kind } from '../taint/domain/kinds';
import { flatten } from '../taint/domain/traverse';
import { constant } from '../taint/domain/value';
import type { OutputPort } from '../taint/graph/flow-graph';
import type { Solution } from '../taint/link/solution';
import type { Trace } from '../taint/trace/tracer';
import { placeOf } from './wording';

/** A script that leaves all of a superglobal changed. */
interface Gate {
  readonly path: string;
  readonly superglobal: string;
  readonly flow: Flow;
}

const gatesBySolution = new WeakMap<Solution, readonly Gate[]>();
const routersBySolution = new WeakMap<Solution, readonly string[]>();
const UNDOES = /stripc?slashes|unslash|decode/i;

/** The start-up file that would make the input safe for `kind` in `places`, if the input's reader runs behind it. */
export function startUpFileFor(codebase: Codebase, { events }: Trace, kind: Kind, places: Context): string | undefined {
  const [source] = events;
  const gates = gatesOf(codebase);
  if (gates.length === 0 || source?.action !== 'source') return undefined;
  const isUndone = events.some(
    ({ action, subject = '' }) => UNDOES.test(subject) || (action === 'saved' && kind === Kind.Sql),
  );
  const { path, span } = placeOf(source);
  const read = codebase.source(path).text.slice(span.start, span.end);
  // The engine has followed a script's own includes.
  if (isUndone || (source.fn.signature.kind === 'script' && gates.some((gate) => gate.path === path))) return undefined;
  return gates.find(
    ({ superglobal, flow, path: gate }) =>
      read.startsWith(`$${superglobal}`) && isSafe(flow, kind, places) && isBehind(codebase, path, gate),
  )?.path;
}

function isSafe({ kinds, escaped, contexts }: Flow, kind: Kind, places: Context): boolean {
  return !(kinds & kind) && !(escaped & kind && contexts.landsIn(places));
}

/** Those that the most files load come first. */
function gatesOf(codebase: Codebase): readonly Gate[] {
  const { solution, program } = codebase;
  let gates = gatesBySolution.get(solution);
  if (!gates) {
    const scripts = codebase.ownFunctions().filter(({ signature }) => signature.kind === 'script');
    const reach = ({ path }: Gate): number => program.includes.loaders(path).size;
    gates = scripts
      .flatMap((script) => [...gatesIn(codebase, script), ...walksIn(codebase, script)])
      .sort((a, b) => reach(b) - reach(a));
    gatesBySolution.set(solution, gates);
  }
  return gates;
}

function gatesIn({ analyses, solution }: Codebase, script: FunctionSymbol): Gate[] {
  return [...(analyses.analysisOf(script.id)?.facts.assigned ?? [])].flatMap(([origin, value]) => {
    if (origin.kind !== 'superglobal' || !isDefinite(value)) return [];
    const flows = (solution.routineOf(script)?.own.outputs ?? [])
      .filter(
        ({ port, path: { head } }) => (port as OutputPort).name === origin && head?.is !== 'key' && head?.is !== 'keys',
      )
      .map(({ flow }) => flow);
    const own = flatten(elementAt(value, constant('any key'))).filter((taint) => taint.origin.isSource);
    return {
      path: script.path,
      superglobal: origin.name,
      flow: [...own, ...flows].reduce(joinFlows, keeping(Kind.None)),
    };
  });
}

/** `walk($_GET, 'escape_sql')`, whose loop may be beyond the engine. A string or a tag's content is what such a cleaner is for. */
function walksIn({ program: { models } }: Codebase, { body, path }: FunctionSymbol): Gate[] {
  return body.statements.flatMap((statement) => {
    const call = statement.op === 'expression' ? statement.value : undefined;
    const [array, callback] = call?.op === 'call' ? (call.args ?? []).map(({ value }) => value) : [];
    const superglobal = array?.op === 'variable' ? body.variables[array.slot] : undefined;
    if (superglobal === undefined || !models.superglobals.has(superglobal) || callback?.op !== 'literal') return [];
    const kinds = (models.purposeOf(String(callback.value))?.cleans ?? Kind.None) & (Kind.Html | Kind.Sql);
    return kinds
      ? {
          path,
          superglobal,
          flow: escaping(kinds, (Context.Html & ~Context.HtmlText) | Context.SqlBare | Context.SqlIdentifier),
        }
      : [];
  });
}

/** Every page that is seen to load the file loads the gate too. With no such page, the nearest router does. */
function isBehind(codebase: Codebase, path: string, gate: string): boolean {
  const { includes } = codebase.program;
  const behind = includes.loaders(gate);
  const pages = [...includes.loaders(path)].filter((each) => isPage(codebase, each));
  if (pages.length > 0) return pages.every((page) => behind.has(page));
  return nearestRouters(codebase, path).some((page) => behind.has(page));
}

/** The pages that include others by name, in the nearest folder around the file that has any. */
function nearestRouters(codebase: Codebase, path: string): readonly string[] {
  const { solution } = codebase;
  let routers = routersBySolution.get(solution);
  if (!routers) {
    routers = codebase.ownPaths().filter((each) => includesByName(codebase, each) && isPage(codebase, each));
    routersBySolution.set(solution, routers);
  }
  for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
    const found = routers.filter((router) => router !== path && posix.dirname(router) === folder);
    if (found.length > 0 || folder === posix.dirname(folder)) return found;
  }
}

function scriptOf(codebase: Codebase, path: string): Pick<Body, 'statements'> {
  return codebase.symbolsOf(path)?.ir.functions[0]?.body ?? { statements: [] };
}

/** No file is seen to include it, and it can run by itself. */
function isPage(codebase: Codebase, path: string): boolean {
  return codebase.program.includes.includersOf(path).length === 0 && runsAlone(codebase, path);
}

function includesByName(codebase: Codebase, path: string): boolean {
  const isComputed = (value: Expression): boolean =>
    expressionsUnder(value).some((part) => part.op === 'variable' || (part.op === 'call' && part.args?.length === 0));
  return expressionsIn(scriptOf(codebase, path)).some((each) => each.op === 'include' && isComputed(each.path));
}

/** Not if it only declares, starts with `defined('APP') or exit`, or calls a function from a file that it does not load. */
function runsAlone(codebase: Codebase, path: string): boolean {
  const { symbols, includes } = codebase.program;
  const script = scriptOf(codebase, path);
  const calls = (code: typeof script): string[] =>
    expressionsIn(code).flatMap((each) => (each.op === 'call' ? (each.names.at(-1)?.toLowerCase() ?? []) : []));
  const first = { statements: script.statements.slice(0, 1) };
  const stops = expressionsIn(first).some((each) => each.op === 'construct' && /^(?:exit|die)$/.test(each.name));
  if (script.statements.length === 0 || (stops && calls(first).includes('defined'))) return false;
  return (
    includesByName(codebase, path) ||
    calls(script).every((name) => {
      const declared = symbols.functions(name);
      return declared.length === 0 || declared.some((fn) => includes.loaders(fn.path).has(path));
    })
  );
}
