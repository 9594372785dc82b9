/* An included file's top-level code is a function whose inputs are the includer's variables. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { ExpressionOf, Site, StatementOf } from '../../../syntax/ir';
import { inOtherLanguages } from '../../../syntax/languages';
import { endingsOf, endsLikeScript } from '../../domain/endings';
import { join } from '../../domain/operations';
import { stringsOf } from '../../domain/scalars';
import { loosen } from '../../domain/traverse';
import { UNKNOWN, type Value } from '../../domain/value';
import { checkConstruct } from '../calls/constructs';
import { callCallee } from '../calls/project-calls';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { loadersOf, scriptsAt } from '../lookups';
import { includerKey } from '../state/initial-values';
import { shareTypes } from '../state/shared-state';
import { marksOfTaints } from '../wires/marks';

export function evaluateInclude(frame: Frame, { name, path, suffix, at }: ExpressionOf<'include'>): Value {
  const { state } = frame;
  const target = evaluate(frame, path);
  checkConstruct(frame, name, target, path.at);
  const named = includedScripts(frame, target, suffix);
  const found = named.length > 0 || target.constants || suffix?.match(/\w\./) ? named : namedByCaller(frame, target);
  // To PHP, a template's tags are text.
  const scripts = found.filter((script) => !script.body.isTemplate || script.path.endsWith('.php'));
  if (scripts.length === 0) {
    frame.hasCalledOut = true;
    // Unseen code may set any variable.
    for (const slot of frame.fn.body.variables.keys())
      if (state.isChanged(slot)) state.set(slot, loosen(state.get(slot)));
    return UNKNOWN;
  }
  const { className, isStatic } = frame.fn.signature;
  return state.either(scripts, (script) => {
    if (className !== undefined && !isStatic) shareTypes(frame, includerKey(script.id), state.get(state.slot('this')));
    return join(callCallee(frame, script, { at, actuals: [] }, []), UNKNOWN);
  });
}

/** `if (!defined('BOOTED')) require_once 'boot.php'` in a file that `boot.php` loads. There it would undo what that has done. */
export function loadsOwnLoader(frame: Frame, { test, body }: StatementOf<'if'>['branches'][number]): boolean {
  const asked = test?.op === 'unary' && test.operator === '!' ? test.operand : undefined;
  const include = body.length === 1 && body[0]?.op === 'expression' ? body[0].value : undefined;
  if (asked?.op !== 'call' || asked.names.at(-1) !== 'defined' || include?.op !== 'include') return false;
  const scripts = includedScripts(frame, evaluate(frame, include.path), include.suffix);
  return scripts.length > 0 && scripts.every(({ path }) => loadersOf(frame, frame.fn.path).includes(path));
}

function includedScripts(frame: Frame, target: Value, suffix: string | undefined): readonly FunctionSymbol[] {
  const from = frame.fn.path;
  const known = stringsOf(target);
  if (known.length > 0) return [...new Set(known.flatMap((each) => scriptsAt(frame, each, from, false)))];
  frame.dependsOn(target, Use.Code);
  const endings = suffix === undefined ? endingsOf(target) : [suffix];
  return [...new Set(endings.flatMap((ending) => scriptsAt(frame, ending, from, true)))];
}

/** A loader puts a template's name through steps that lose it. It is analysed again for that name, which says enough. */
function namedByCaller(frame: Frame, target: Value): readonly FunctionSymbol[] {
  for (const { origin } of marksOfTaints(frame, target.taints))
    if (origin.kind === 'parameter' && !origin.isPart) frame.noteUse(origin.root, Use.Code);
  const given = [...(frame.specialisation?.values ?? [])].filter(([origin]) => origin.kind === 'parameter');
  const names = given
    .sort(([a], [b]) => a.position - b.position)
    .map(([, value]) => stringsOf(value).filter((name) => /^[\w./-]*\w$/.test(name)));
  const firsts = names.flatMap((each) => each.slice(0, 1));
  const scriptsFor = (name: string): readonly FunctionSymbol[] =>
    scriptsAt(frame, endsLikeScript(name) ? name : `${name}.php`, frame.fn.path, true).filter(
      ({ path }) => path !== frame.fn.path,
    );
  // Several arguments are the parts of one name, or a name and the folders to look in.
  const candidates = [[firsts.join('-')], [firsts.join('/')], ...names].filter(([name]) => name);
  return candidates.map((each) => each.flatMap(scriptsFor)).find(({ length }) => length > 0) ?? [];
}

/** A template has no variables but those that it is given. Returns whether there is one. */
export function renderTemplate(frame: Frame, endings: readonly string[], variables: Value, at: Site): boolean {
  const firstOf = (all: readonly string[]): readonly FunctionSymbol[] | undefined =>
    all.map((ending) => scriptsAt(frame, ending, frame.fn.path, true)).find(({ length }) => length > 0);
  const scripts = firstOf(endings) ?? firstOf(endings.flatMap(inOtherLanguages)) ?? [];
  const before = frame.state.save();
  frame.state.either(scripts, (script) => callCallee(frame, script, { at, actuals: [], variables }, []));
  frame.state.restore(before);
  return scripts.length > 0;
}
