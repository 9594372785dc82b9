/* Tests of how an address or a path starts or ends, and of what it lacks. Those decide where it leads. */
import {
  constant,
  elementsOf,
  isFreshInput,
  joinAll,
  Kind,
  onlyConstant,
  someTaint,
  stringsOf,
  UNCHANGED,
  type Call,
  type Guard,
  type Value,
} from '../../plugin';
import { literalList } from './arrays';
import { startingWith, through, withoutParts } from './characters';
import { compared, Form, formAround, formLacking, formWithout, shown, startingAs, withForm } from './forms';
import { IN_FOLDER, isMissing, staysDangerous } from './paths';
import { withFixedEnd } from './uploads';

type Change = (text: Value) => Value;

/** The second argument, unless the client picks it. A helper is judged for the one that its caller gives. */
function needleOf(call: Call): Value | undefined {
  if (!someTaint(call.arg(0)) || someTaint(call.arg(1), isFreshInput)) return undefined;
  call.dependsOn(call.arg(1));
  return call.arg(1);
}

/** Laravel's helpers take a list of needles, and find any of them. */
function needlesOf(call: Call, length?: number): string[] {
  return (literalList(needleOf(call) ?? constant(null)) ?? []).map((needle) => needle.slice(0, length));
}

/** What it shows that the first argument starts with the second, or with `length` characters of it. */
export function hasPrefix(call: Call, length?: number): Change | undefined {
  const prefix = needleOf(call);
  if (!prefix) return undefined;
  const starts = stringsOf(prefix.shape ? elementsOf(prefix) : prefix).map((start) => start.slice(0, length));
  if (starts.length === 0 && (prefix.shape ?? prefix.constants)) return undefined;
  if (starts.length > 0) return (text) => joinAll(starts.map((start) => startingWith(call, start)(text)));
  return (text) => startingAs(prefix)(through(call, UNCHANGED)(text));
}

export function lacksPrefix(call: Call, length?: number): Change | undefined {
  const form = needlesOf(call, length).reduce((all, needle) => all | formWithout(needle), Form.None);
  return form ? (text) => withForm(text, form) : undefined;
}

/** For `substr_compare`. */
export function partGuard(call: Call): Guard | undefined {
  return onlyConstant(call.arg(2)) === 0 ? prefixGuard(call, 3) : undefined;
}

export function prefixGuard(call: Call, lengthAt = 2): Guard {
  const written = onlyConstant(call.arg(lengthAt));
  const length = typeof written === 'number' ? written : undefined;
  return { position: 0, whenTrue: lacksPrefix(call, length), whenFalse: hasPrefix(call, length) };
}

/** What it shows that none of `parts` is in a text. */
export function lacking(call: Call, parts: readonly string[]): Change {
  return (text) => withForm(through(call, ...withoutParts(parts))(text), formLacking(parts));
}

export function lacksNeedle(call: Call): Change | undefined {
  const needles = call.args.length === 2 ? needlesOf(call) : [];
  return needles.length > 0 ? lacking(call, needles) : undefined;
}

/** A real path has the whole path of a folder in it only if it is in that folder, or in a copy of its tree. */
export function hasNeedle(call: Call): Change | undefined {
  const needle = needleOf(call);
  const isFolder = needle && !needle.shape && stringsOf(needle).every((text) => /^\/.+\/./.test(text));
  return isFolder ? (text) => shown(text, IN_FOLDER) : undefined;
}

function endingIn(endings: readonly string[], text: Value): Value {
  const all = (pattern: RegExp): boolean => endings.length > 0 && endings.every((ending) => pattern.test(ending));
  if (all(/^(?:\.[\w-]+){2,}$/)) return withForm(text, Form.InDomain);
  return all(/^\.(?!ph(?:p|tml|ar))\w+$/i) ? withFixedEnd(text) : text;
}

export function hasSuffix(call: Call): Change | undefined {
  const suffix = needleOf(call);
  if (!suffix) return undefined;
  if (!suffix.constants && call.writtenParts(1)[0] === '.') return (text) => withForm(text, Form.InDomain);
  return (text) => endingIn(stringsOf(suffix.shape ? elementsOf(suffix) : suffix), text);
}

/** For `substr`. */
export function pieceGuard(call: Call): Guard | undefined {
  const offset = onlyConstant(call.arg(1));
  if (typeof offset !== 'number' || offset > 1 || !someTaint(call.arg(0))) return undefined;
  const whenChecked = (text: Value, piece: Value): Value => {
    const known = stringsOf(piece);
    if (offset < 0) return call.args.length === 2 ? endingIn(known, text) : text;
    if (offset === 0 && known.length > 0) return joinAll(known.map((start) => startingWith(call, start)(text)));
    const isOfCode = offset === 0 && !isMissing(piece) && !staysDangerous(text, piece, Kind.All);
    if (isOfCode) call.dependsOn(piece);
    return isOfCode && onlyConstant(call.arg(2)) === undefined
      ? startingAs(piece)(text)
      : withForm(text, formAround(piece, offset));
  };
  return { position: 0, whenChecked };
}

/** What it shows that a text is none of a list's constants. */
export function notListed(listed: Value): Change | undefined {
  const changes = stringsOf(listed).flatMap((text) => compared(text)?.whenFalse ?? []);
  return changes.length > 0 ? (text) => changes.reduce((value, change) => change(value), text) : undefined;
}
