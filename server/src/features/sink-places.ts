/* Where a flow lands in the text that its sink gets. */
import { everyPlaceOf, NOWHERE, placesOf, type Places } from '../taint/contexts/variants';
import { landingsOf, startOf, type Flow } from '../taint/domain/flow';
import { Kind } from '../taint/domain/kinds';

export function placesAtSink({ contexts }: Flow, kind: Kind): Places {
  return contexts.landsAt(placesOf(startOf(kind))) & everyPlaceOf(landingsOf(kind));
}

/** Whether the escaping for a page fits everywhere but in these places. */
export function isOnlyAt(places: Places, flow: Flow, kind: Kind): boolean {
  if (kind !== Kind.Html || flow.kinds & kind) return false;
  const landing = placesAtSink(flow, kind);
  return (landing & places) !== NOWHERE && (landing & ~places) === NOWHERE;
}
