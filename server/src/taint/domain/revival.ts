import { decoding, untrusted } from './flow';
import { Kind } from './kinds';
import { carry, mapTaints, taintOf } from './taint';
import { mapAllTaints } from './traverse';
import type { Value } from './value';

const DECODING = decoding(Kind.Tainted);
const RAW = untrusted(Kind.Input);

/**
 * For a decoder that makes any text out of letters and digits. No flow can say that, since a check has already taken the
 * other dangers away. So what this function has done to the text is forgotten, as long as the client picks its letters.
 */
export function revived(text: Value): Value {
  return mapAllTaints(text, (taints) =>
    mapTaints(carry(taints, DECODING), (taint) => {
      if (!(taint.kinds & (Kind.Code | Kind.Serialize))) return taint;
      const flow = taint.origin.isSource ? { ...RAW, kinds: RAW.kinds | taint.kinds } : DECODING;
      return taintOf(taint.origin, { ...flow, guesses: taint.guesses }, taint.cause);
    }),
  );
}
