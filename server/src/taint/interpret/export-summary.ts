/* Turns the state in which a function ends into its summary, within bounds. */
import { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { Distance } from '../domain/distance';
import { keysWith } from '../domain/keys';
import { Kind } from '../domain/kinds';
import { Origin } from '../domain/origin';
import { ALWAYS } from '../domain/provisos';
import { joinTaints, mapTaints, taintOf, travel, withoutProvisos, type Taint, type Taints } from '../domain/taint';
import { mapTaintsByPath } from '../domain/traverse';
import { ofType } from '../domain/value';
import { isPooled, poolValue } from '../pools';
import { byOrigin, EMPTY_SUMMARY, mapOutputs, NO_VALUES, type Summary } from '../summary';
import { limitedLike } from './call-provisos';
import { exportChecks } from './checks';
import { exportCallsToHit } from './entry';
import { Exporter } from './exporter';
import { publishFinalState } from './final-state';
import type { Frame } from './frame';
import { generatorOf } from './generators';
import { isMode, needsInstance } from './modes';
import { printedText } from './printing';
import { requestHelper } from './request-helpers';

const outputKey = keysWith('output of ');

/** A function that prints an argument either as it is or escaped has a switch, and its callers know how they set that. */
function withoutSwitchedEscaping({ printsOtherContent }: Frame, sinks: Taints): Taints {
  const isSwitched = ({ kinds, provisos }: Taint): boolean =>
    (printsOtherContent || (kinds & Kind.Html) !== 0) && (kinds & Kind.Escaped) !== 0 && provisos.length === 0;
  return mapTaints(sinks, (taint) =>
    isSwitched(taint) ? taintOf(taint.origin, { ...taint, kinds: taint.kinds & ~Kind.Escaped }, taint.cause) : taint,
  );
}

export function exportSummary(frame: Frame): Summary {
  const { state } = frame;
  const exporter = new Exporter(frame);
  const returns = frame.atReturn !== undefined;
  state.restore(frame.atReturn?.slice() ?? []);
  const result = frame.fn.body.isGenerator ? generatorOf(frame) : frame.returned;
  const printed = printedText(frame);
  const returned = exporter.value(result);
  const assigned = returns ? exporter.assigned() : NO_VALUES;
  const fields = returns ? exporter.fields() : NO_VALUES;
  const objects = exporter.objects();
  const thrown = exporter.thrown();
  state.restore(state.merge(frame.atEnd, frame.atReturn?.slice()) ?? []);
  publishFinalState(frame, frame.specialisation !== undefined && fields !== NO_VALUES);
  const summary = {
    returned,
    returns: returns || frame.fn.body.isGenerator,
    exits: !returns && frame.exits,
    thrown,
    sinks: withoutSwitchedEscaping(frame, frame.sinks),
    relays:
      frame.relays.size > 0
        ? new Map([...frame.relays].map(([pool, taints]) => [pool, ofType(Type.String, taints)]))
        : NO_VALUES,
    checks: exportChecks(frame),
    printed,
    returnedPlace: frame.returnedPlace,
    assigned,
    fields,
    objects,
    escaping: [...frame.escaping].sort(byOrigin),
    routed: frame.routed.size > 0 ? [...frame.routed].sort(byOrigin) : EMPTY_SUMMARY.routed,
    decisive: [...frame.decisive],
    callsToHit: exportCallsToHit(frame),
    wrapsRequest: requestHelper(frame.fn) !== undefined,
  };
  return mapOutputs(summary, (value, name) =>
    mapTaintsByPath(value, name, (taints, path) => {
      // Callers look at the provisos of the result, of the sinks and of objects stored in fields alone.
      const isKept = (taint: Taint): boolean => name.startsWith('fields') && needsInstance(taint);
      const plain =
        name === 'returned' ? taints : mapTaints(taints, (taint) => (isKept(taint) ? taint : withoutProvisos(taint)));
      return frame.specialisation ? plain : onePool(frame, plain, path);
    }),
  );
}

/** The pools in one place become one of the function's own, so that a summary stays the same when its callees name others. */
function onePool(frame: Frame, taints: Taints, path: string): Taints {
  const pools = taints.filter(
    (taint) => isPooled(taint) && taint.provisos.every(([proviso]) => proviso === ALWAYS || isMode(proviso)),
  );
  if (pools.length === 0) return taints;
  const merging = new Set(pools);
  const others = taints.filter((taint) => !merging.has(taint));
  const returned = travel(pools, Distance.Return);
  if (returned.length === 0) return others;
  const key = `${outputKey(frame.fn.id)}\n${path}`;
  const nearest = Math.min(...returned.map(({ distance }) => distance));
  frame.flow(key, ofType(Type.Any, travel(mapTaints(returned, withoutProvisos), -nearest)));
  const [merged] = mapTaints(returned, (taint) => taintOf(Origin.of('pool', key), taint));
  const pooled = travel(poolValue(key).taints, nearest);
  return joinTaints(others, merged ? limitedLike(merged, pooled) : pooled);
}

/** Whether it is shared state that a function has left in an argument. */
export function isOutputOf({ id }: FunctionSymbol, { kind, name }: Origin): boolean {
  return kind === 'pool' && name.startsWith(`${outputKey(id)}\nassigned parameter`);
}
