/*
 * A store has a cell for each key, so that a read meets only the writes of its own. A key of which only the start is
 * known meets all that start so, with a guess.
 */
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { andThen, keeping } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { Kind } from '../../domain/kinds';
import { ANY_KEY, Origin } from '../../domain/origin';
import { guessed, joinTaints, NO_TAINTS, type Taints } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import { input, NOTHING, ofType, type Value } from '../../domain/value';
import { storedCell } from '../../graph/cells';
import type { CellPort } from '../../graph/flow-graph';
import { keyStep, unnamedStep, type PathStep } from '../../graph/paths';
import type { KeyPattern, Saving } from '../../spec/stores';
import type { Frame } from '../frame';
import { wireValue } from '../wires/wiring';

const HOLE = /\*|\{[^}]*\}/;
/** A shorter start, such as `_`, says nothing. */
const MIN_PREFIX = 3;
/** Whether saved text should be escaped again is a matter of the application's habits. */
const SAVED = keeping(Kind.Tainted);

/** Those that end at a separator. */
function prefixesOf(text: string): string[] {
  return [...text.matchAll(/[_.:-]/g)].flatMap(({ index }) =>
    index >= MIN_PREFIX - 1 ? text.slice(0, index + 1) : [],
  );
}

/** For a pattern with nothing known after its start. It is empty if not even that is. */
function openPrefixOf(pattern: KeyPattern): string | undefined {
  const [start = '', ...rest] = pattern.split(HOLE);
  return rest.some((text) => /[a-z]{2}/i.test(text)) ? undefined : (prefixesOf(start).at(-1) ?? '');
}

/** Whether two keys with this pattern are likely to be the same. */
function isTelling(pattern: KeyPattern): boolean {
  return /\w{2}/.test(pattern);
}

function titleOf(store: string, key: KeyPattern): string {
  return isTelling(key) ? `the ${store} "${key}"` : `a ${store} whose name is not known`;
}

export function save(
  frame: Frame,
  store: string,
  keys: readonly KeyPattern[],
  value: Value,
  site: Site,
  how?: Saving,
): void {
  if (!frame.state.live || !(someTaint(value) || value.objects.length > 0)) return;
  const saving = { row: how?.row, flow: (how?.flow && andThen(how.flow, SAVED, false)) ?? SAVED };
  for (const key of keys) {
    const noted = frame.note(value, { action: 'saved', site, subject: titleOf(store, key) });
    const wire = (cell: string, guess: Guess, write?: readonly PathStep[]): void => {
      const port = frame.graph.at(site, cell, (): CellPort => ({
        is: 'cell',
        cell,
        guess: Guess.Stored | guess,
        saving,
      }));
      wireValue(frame, noted, port, { site, write });
    };
    const isLiteral = !HOLE.test(key);
    if (isLiteral || isTelling(key)) wire(storedCell(store, 'at', key), isLiteral ? Guess.None : Guess.ComputedKey);
    const prefix = isLiteral ? undefined : openPrefixOf(key);
    if (prefix !== undefined)
      wire(storedCell(store, 'by prefix', prefix), prefix ? Guess.ComputedKey : Guess.SharedKey);
    if (saving.row) {
      wire(storedCell(store, 'under', ''), Guess.None);
      continue;
    }
    for (const each of isLiteral ? prefixesOf(key) : []) wire(storedCell(store, 'under', each), Guess.None);
    wire(storedCell(store, 'all'), Guess.None, [isLiteral ? keyStep(key) : unnamedStep('shared')]);
  }
}

/** Without keys, it is an array of all that the store has. */
export function load(frame: Frame, store: string, keys: readonly KeyPattern[], site: Site): Value {
  const from = (origin: Origin, guess: Guess): Taints => guessed(input(origin).taints, guess);
  const cell = (...name: Parameters<typeof storedCell>): Origin => Origin.of('cell', storedCell(...name));
  const read = (key: KeyPattern): Taints[] => {
    const own = from(cell(store, 'at', key), Guess.None);
    if (!HOLE.test(key))
      return [own, ...['', ...prefixesOf(key)].map((each) => from(cell(store, 'by prefix', each), Guess.None))];
    const prefix = openPrefixOf(key);
    const others =
      prefix === undefined ? [] : [from(cell(store, 'under', prefix), prefix ? Guess.ComputedKey : Guess.SharedKey)];
    return [
      isTelling(key) ? own : NO_TAINTS,
      ...others,
      prefix === '' ? from(cell(store, 'all').extend(ANY_KEY), Guess.None) : NO_TAINTS,
    ];
  };
  const loaded = (taints: Taints, subject: string): Taints =>
    frame.noteTaints(taints, { action: 'loaded', site, subject });
  const all = keys.map((key) => loaded(read(key).reduce(joinTaints), titleOf(store, key)));
  const taints =
    all.length > 0 ? all.reduce(joinTaints) : loaded(from(cell(store, 'all'), Guess.None), `every ${store}`);
  if (taints.length === 0) return NOTHING;
  // A parameter gets its value only once it is used, which a tracing run may do at another time.
  if (site < frame.fn.signature.parameters.length) return ofType(Type.Any, taints);
  // One node stands for all the cells, so that each later step costs no more than for a call's result.
  const { port } = frame.graph.nodeAt(site, `${store} ${keys.join()}`);
  frame.graph.connect(taints, port);
  return ofType(Type.Any, input(port.origin).taints);
}
