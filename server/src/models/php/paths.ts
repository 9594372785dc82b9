/* What protects a path. Input can lead elsewhere by `..`, by starting the path, or by being a folder's whole name. */
import {
  CLEAN,
  Context,
  ContextMap,
  elementsOf,
  escaping,
  isFreshInput,
  keeping,
  Kind,
  mapText,
  NOWHERE,
  onlyConstant,
  placesOf,
  someTaint,
  Type,
  UNCHANGED,
  Variant,
  type Call,
  type CallModel,
  type Flow,
  type Guard,
  type Places,
  type Selector,
  type Sink,
  type Value,
} from '../../plugin';

/** The argument is used as it is, and not below some folder. So it may be absolute, or name a wrapper such as `php://`. */
export const WHOLE_PATH: Sink = { kinds: Kind.FileAccess, variant: Variant.WholePath };
export const INCLUDED_PATH: Sink = { ...WHOLE_PATH, kinds: Kind.Path };

export function takesPaths(...selectors: readonly Selector[]): CallModel {
  return { ...CLEAN, sinks: Object.fromEntries(selectors.map((selector) => [selector, WHOLE_PATH])) };
}

const { Usual, WholePath, PathStart, KnownStart, FolderName } = Variant;

/** For each variant of a path: as which its input is still dangerous. In those that are left out, it is safe. */
type Moves = Partial<Record<Variant, Variant>>;

function moved(moves: Moves, variant: Variant): Places {
  const to = moves[variant];
  return to === undefined ? NOWHERE : placesOf(Context.LocalPath, to);
}

function inPaths(flow: Flow, moves: Moves): Flow {
  const contexts = ContextMap.byVariant((context, variant) =>
    context === Context.LocalPath ? moved(moves, variant) : flow.contexts.landsAt(placesOf(context, variant)),
  );
  return { ...flow, contexts };
}

const BY_START: Moves = { [WholePath]: PathStart, [PathStart]: PathStart };
const AS_FOLDER: Moves = { [FolderName]: FolderName };
const BY_PARENT: Moves = { [Usual]: Usual, [KnownStart]: KnownStart };

/** The path stays in a folder of the code's choice. */
export const CONFINED: Flow = keeping(Kind.All & ~Kind.Path);
/** It has no `..`, but may be absolute. */
export const NO_PARENT = inPaths(escaping(Kind.Path), BY_START);
/** It has no `../`, but may end in `..`. */
export const NO_INNER_PARENT = inPaths(escaping(Kind.Path), { ...BY_START, ...AS_FOLDER });
/** It has no slash, but may be `..`. */
export const BASE_NAME = inPaths(escaping(Kind.Path), AS_FOLDER);
/** The name that a client gave its upload. PHP takes the folders off. */
export const UPLOAD_NAME: CallModel = { evaluate: (call) => mapText(call.source('request'), BASE_NAME) };
/** One of the names in a path. Joined again, they lead as far as the path did. */
export const PATH_PIECE = inPaths(escaping(Kind.Path), { [FolderName]: Usual });
/** It is not `..` itself. */
export const NO_DOTS = inPaths(UNCHANGED, { ...BY_PARENT, [WholePath]: WholePath, [PathStart]: PathStart });
/** It starts with a folder of the code's choice, which `..` can leave again. */
export const IN_FOLDER = inPaths(UNCHANGED, {
  ...BY_PARENT,
  ...AS_FOLDER,
  [WholePath]: KnownStart,
  [Usual]: KnownStart,
});
/** It is not absolute, and names no wrapper. */
export const RELATIVE = inPaths(UNCHANGED, { ...BY_PARENT, ...AS_FOLDER, [WholePath]: Usual });
/** It is an address on the web, and no file's name. */
export const NO_FILE = inPaths(UNCHANGED, {});

/** Each `..` has been followed. So a search for one shows nothing, and a known start shows all. */
const RESOLVED = inPaths(
  { ...UNCHANGED, kinds: (Kind.All & ~Kind.Path) | Kind.FileAccess, escaped: Kind.Path },
  { [Usual]: Usual, [WholePath]: WholePath, [PathStart]: WholePath },
);

export function resolved(call: Call, path: Value): Value {
  return mapText(call.text(path), RESOLVED);
}

const withRest = new Map<Flow, Map<Moves, Flow>>();

/** Adds to a flow that leaves only some characters what a path can do with dots alone, or with slashes alone. */
export function withPathsOf(characters: string, flow: Flow): Flow {
  const [hasDot, hasSlash] = [characters.includes('.'), characters.includes('/')];
  if (hasDot === hasSlash) return flow;
  const moves = hasDot ? AS_FOLDER : BY_START;
  const known = withRest.get(flow) ?? new Map<Moves, Flow>();
  const changed = known.get(moves) ?? inPaths({ ...flow, escaped: flow.escaped | Kind.Path }, moves);
  withRest.set(flow, known.set(moves, changed));
  return changed;
}

const EVERY_PATH = [Usual, WholePath, FolderName].reduce(
  (all, variant) => all | placesOf(Context.LocalPath, variant),
  NOWHERE,
);

/** Whether a check has left `original`'s input in `checked`, and dangerous for one of `kinds`. */
export function staysDangerous(original: Value, checked: Value, kinds: Kind, places = EVERY_PATH): boolean {
  // A folder that it has been found equal to may be the one that it was made from, and has none of its other parts.
  const isReplaced = someTaint(
    original,
    (part) => !someTaint(checked, ({ origin }) => origin.root === part.origin.root),
  );
  return someTaint(
    checked,
    (taint) =>
      ((taint.kinds | taint.escaped) & kinds) !== 0 &&
      taint.contexts.landsAt(places) !== NOWHERE &&
      (isFreshInput(taint) || (!isReplaced && someTaint(original, ({ origin }) => origin.root === taint.origin.root))),
  );
}

/** A function gives null, false or nothing where it finds no such part. That shows nothing of its argument. */
export function isMissing({ type, constants }: Value): boolean {
  return !(type & Type.String) || constants?.some((scalar) => !scalar) === true;
}

/** For a function whose result is in a folder of the code's choice only if its argument is. */
export function leadsAsResult(call: Call, position = 0): Guard | undefined {
  const whenChecked = (path: Value, checked: Value, key?: string): Value =>
    key !== undefined || isMissing(checked) || staysDangerous(call.arg(position), checked, Kind.Path)
      ? path
      : mapText(path, CONFINED);
  return someTaint(call.arg(position)) ? { position, whenChecked, holdsForPieces: true } : undefined;
}

/** Whether a call of `explode` takes a path apart into all its names. */
export function splitsPath(call: Call): boolean {
  return call.args.length === 2 && onlyConstant(call.arg(0)) === '/';
}

/** If none of those names is `..`, the path has none. */
export function byNames(call: Call): Guard | undefined {
  const whenChecked = (path: Value, names: Value, key?: string): Value =>
    key !== undefined || names.type !== Type.Array || staysDangerous(path, elementsOf(names), Kind.Path)
      ? path
      : mapText(path, NO_PARENT);
  return someTaint(call.arg(1)) ? { position: 1, whenChecked } : undefined;
}
