/*
 * A check or a cleaner may be enough, too weak, or beyond what Phaint can judge. After one of the last sort, input goes on
 * with low confidence.
 */
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { keeping } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { Kind } from '../../domain/kinds';
import { TEXT, type Origin } from '../../domain/origin';
import { carryByPart, filterTaints, guessed, joinTaints, kindsOf, type Taint } from '../../domain/taint';
import { flatten, mapAllTaints } from '../../domain/traverse';
import { input, type Value } from '../../domain/value';
import { textMarks } from '../facts/facts';
import type { Frame } from '../frame';
import { marksOfTaints } from '../wires/marks';

export function unjudged(frame: Frame, value: Value, kinds: Kind, site: Site, subject: string): Value {
  if (value.classes.length > 0 || value.type === Type.Object) return value;
  noteInspected(frame, value, kinds);
  return doubted(frame, value, kinds, site, subject);
}

/** A taint has one guess for all its kinds, so those in doubt go through a node of their own. */
function doubted(frame: Frame, value: Value, kinds: Kind, site: Site, subject: string): Value {
  const { graph } = frame;
  return mapAllTaints(value, (taints) => {
    const doubtful = guessed(carryByPart(taints, keeping(kinds)), Guess.WeakCheck);
    if (doubtful.length === 0) return taints;
    const node = graph.nodeAt(site, 'unjudged');
    graph.connect(frame.noteTaints(doubtful, { action: 'unjudged', site, subject }), node.port);
    node.marks = joinTaints(node.marks, textMarks(marksOfTaints(frame, doubtful)));
    const { origin } = node.port;
    const isExact = doubtful.some((taint) => taint.origin.isExact);
    return joinTaints(
      carryByPart(taints, keeping(Kind.All & ~kinds)),
      input(isExact ? origin : origin.extend(TEXT)).taints,
    );
  });
}

/** A function that is named like a check or a cleaner has tested or changed some text that it made from its arguments. */
export function noteInspected(frame: Frame, value: Value, kinds: Kind): void {
  if (!frame.purpose || !kinds) return;
  const inspected = (frame.equalities.inspected ??= new Map<Origin, Kind>());
  for (const { origin } of marksOfTaints(frame, flatten(value)))
    if (origin.kind === 'parameter') inspected.set(origin.root, kinds | (inspected.get(origin.root) ?? Kind.None));
}

/** The same for a check that is enough for a piece of an argument, such as the text before its `@`. */
export function noteCheckedPiece(frame: Frame, piece: Value, check: (value: Value) => Value): void {
  const isPiece = ({ origin }: Taint): boolean => !origin.isInput || !origin.isExact;
  const before = kindsOf(filterTaints(piece.taints, isPiece));
  if (before) noteInspected(frame, piece, before & ~kindsOf(check(piece).taints));
}

/** What a cleaner returns, if it has treated its arguments in a way that cannot be judged. */
export function asCleaned(frame: Frame, returned: Value): Value {
  const { purpose, equalities, fn } = frame;
  const inspected = [...(equalities.inspected?.values() ?? [])].reduce((all, kinds) => all | kinds, Kind.None);
  const kinds = inspected & (purpose?.cleans ?? Kind.None);
  return kinds ? unjudged(frame, returned, kinds, 0, fn.title) : returned;
}

/** A cleaner may hand its argument back if cleaning it has thrown, which hardly happens. */
export function asFallback(frame: Frame, value: Value, site: Site): Value {
  const { purpose, control, fn } = frame;
  if (!purpose?.cleans || control.catchDepth === 0 || value.classes.length > 0) return value;
  const isArgument = value.taints.every(({ origin }) => origin.kind === 'parameter' && origin === origin.root);
  return isArgument ? doubted(frame, value, purpose.cleans, site, fn.title) : value;
}

/** The dangers for which a check has looked at an argument in such a way. */
export function kindsInspected({ purpose, equalities }: Frame, parameter: Origin): Kind {
  return (equalities.inspected?.get(parameter) ?? Kind.None) & (purpose?.checks ?? Kind.None);
}
