import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import type { Sources } from '../../spec/call';
import { keeping, UNCHANGED, untrusted, type Flow } from '../../domain/flow';
import { Kind } from '../../domain/kinds';
import { DECLARED, ESCAPER, Origin } from '../../domain/origin';
import { carry, joinTaints, NO_TAINTS, taintOf, type Taints } from '../../domain/taint';
import { flatten } from '../../domain/traverse';
import { ofType, UNKNOWN, type Value } from '../../domain/value';
import type { SourceName } from '../../spec/model';
import type { Frame } from '../frame';

export function sourceValue({ program, output }: Frame, name: SourceName): Value {
  output.readsRequest ||= name === 'request';
  if (!program.sources.has(name)) return UNKNOWN;
  return ofType(Type.Any, [
    taintOf(Origin.of('source', name), untrusted(name === 'request' ? Kind.Input : program.models.storedDanger)),
  ]);
}

export function declaredTaints(frame: Frame, flow: Flow, site: Site, subject: string): Taints {
  const kinds = flow.kinds & Kind.Tainted;
  const declared = kinds ? [taintOf(DECLARED, { ...untrusted(kinds), escaped: flow.escaped })] : NO_TAINTS;
  const escaped = flow.kinds & Kind.Escaped ? [taintOf(ESCAPER, keeping(Kind.Escaped))] : NO_TAINTS;
  return frame.noteTaints(joinTaints(declared, escaped), { action: 'source', site, subject });
}

/** For the models of superglobals. */
export function sourcesFor(frame: Frame): Sources {
  return {
    source: (name) => sourceValue(frame, name),
    text: (value, flow = UNCHANGED) => ofType(Type.String, carry(flatten(value), flow)),
  };
}
