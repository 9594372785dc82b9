/* What the solver knows of each cell, and the functions that read it. */
import { Guess, LOW } from '../domain/guesses';
import { ESCAPER, Origin, PASSED_REQUEST, REQUEST, THIS } from '../domain/origin';
import { objectsCell, propertyIn, savedPrefixIn } from '../graph/cells';
import type { CellPort, Port } from '../graph/flow-graph';
import { copiedStep, innermostProperty, propertyStep, STRING_STEP, unnamedStep, type Path } from '../graph/paths';
import { applied } from './arrivals';
import type { Fact } from './facts';
import type { Routine } from './routine';
import { Slots } from './slots';
import type { Solver } from './solver';
import { StoredKeys } from './stored-keys';

/** Stores a property in the cell of its class, for the readers that do not know their object. */
export const TO_CLASS: CellPort = { is: 'cell', cell: undefined, guess: Guess.None };
/** The same for an object that a bound has lost sight of. Those who know their object may have that very one. */
export const FOR_ALL: CellPort = { ...TO_CLASS };

export function isToClass(port: Port): boolean {
  return port === TO_CLASS || port === FOR_ALL;
}

class Cell extends Slots {
  /** Those that have been sent to the readers. */
  readonly followed: Fact[] = [];
  readonly readers: Routine[] = [];

  constructor(readonly origin: Origin) {
    super();
  }
}

export class SharedCells {
  readonly storedKeys = new StoredKeys();
  private readonly cells = new Map<string, Cell>();

  constructor(private readonly solver: Solver) {}

  factsIn(name: string): readonly Fact[] {
    return this.cells.get(name)?.followed ?? [];
  }

  addReader(name: string, reader: Routine): void {
    const { readers, followed, origin } = this.named(name);
    readers.push(reader);
    for (const fact of followed) this.solver.spread(reader.own, origin, fact);
  }

  /** `value` is what the function of `from` was entered with. */
  store(port: CellPort, from: Fact, value: Fact | undefined): void {
    const { solver } = this;
    const { cell, guess, isForRequest, saving } = port;
    const { source } = value ?? from;
    const arrived = value ? applied(value, from.flow) : from.flow;
    const flow = arrived && saving?.flow ? applied({ flow: arrived, source }, saving.flow) : arrived;
    // Escaped text in shared state is seldom what another escaper takes from there.
    if (!flow || solver.isIsolated || source === ESCAPER) return;
    const doubt = from.doubt + (value?.doubt ?? 0);
    const ifShared = port === FOR_ALL ? undefined : THIS;
    const state = { source: source === PASSED_REQUEST ? REQUEST : source, doubt, ifShared, isAnswered: false };
    const put = (name: string, path: Path, given: Guess): void => {
      const property = propertyIn(name);
      const guesses = given & Guess.AnyObject && property ? this.forClass(property.owner, given, from) : given;
      const via = { is: 'store', from, value, guesses } as const;
      // What is saved under one name belongs together, unlike the many things in a global or a property.
      const wanted = saving ? path : asShared(path);
      solver.derive(this.named(name), undefined, undefined, wanted, flow, state, via, 0);
      if (!property) return;
      const objects = this.named(objectsCell(property.owner));
      solver.derive(objects, undefined, undefined, wanted.under(copiedStep(property.name)), flow, state, via, 0);
    };
    if (cell !== undefined && saving?.row) {
      const path = asRow(from.path, saving.row, solver.whole);
      return path && put(cell, path, guess);
    }
    // An object that is shared can be reached in other ways too, so its properties go to the cells of its class.
    const { head, tail } = innermostProperty(from.path) ?? {};
    // A function that stores its argument may not know the class, and then neither do those that take it out again.
    const isOfAnyClass = from.entry?.root?.kind === 'parameter' && from.path.fieldCount === 1;
    if (cell !== undefined && (!head || isOfAnyClass)) put(cell, from.path, head ? guess | Guess.AnyObject : guess);
    if (isForRequest && (tail?.head?.is !== 'all' || doubt > 0)) return;
    if (head?.is === 'field' && tail) for (const name of head.cells) put(name, tail, Guess.AnyObject);
  }

  /** What it takes for a reader to get the very object that was written. */
  private forClass(owner: string, given: Guess, from: Fact): Guess {
    const { linker } = this.solver;
    if (linker.isEntity(owner)) return (given & ~Guess.AnyObject) | Guess.Stored;
    return linker.isCommon(owner) && !isForEach(from) ? given | Guess.CommonClass : given;
  }

  follow(fact: Fact): void {
    const { followed, readers, origin } = fact.slot.root as Cell;
    followed.push(fact);
    if (fact.doubt < LOW) this.storedKeys.note(fact.path, savedPrefixIn(origin.name));
    for (const reader of readers) this.solver.spread(reader.own, origin, fact);
  }

  private named(name: string): Cell {
    let cell = this.cells.get(name);
    if (!cell) this.cells.set(name, (cell = new Cell(Origin.of('cell', name))));
    return cell;
  }
}

/** What a method puts into its own object by itself, every object gets that runs the method. */
function isForEach(fact: Fact): boolean {
  const { port, path, entry } = fact.via.is === 'widen' ? fact.via.from : fact;
  return !entry?.root && port?.is === 'output' && port.name === THIS && path.fieldCount === 1;
}

/** A column counts as a property, so that a row which is used as text does not surely show it. Keys only name columns. */
function asRow({ head, tail }: Path, form: 'flat' | 'nested', whole: Path): Path | undefined {
  if (head?.is === 'keys' || head?.is === 'string' || head?.is === 'bound') return undefined;
  const content = form === 'flat' ? whole.under(STRING_STEP) : (tail ?? whole);
  if (head?.is === 'key' || head?.is === 'field') return content.under(propertyStep(head.name, []));
  return content.under(unnamedStep('chosen', head && 'except' in head ? [...head.except] : []));
}

function asShared(path: Path): Path {
  const { head, tail } = path;
  if (!head || !tail) return path;
  return asShared(tail).under(head.is === 'computed' ? unnamedStep('shared', [...head.except]) : head);
}
