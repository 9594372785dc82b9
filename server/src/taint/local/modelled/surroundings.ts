/* The engine's side of what a model can ask anywhere in a function. */
import type { Signature, Site } from '../../../syntax/ir';
import { UNCHANGED, type Flow } from '../../domain/flow';
import { joinAll } from '../../domain/operations';
import { classKey, type Value } from '../../domain/value';
import type { Property, Surroundings } from '../../spec/call';
import type { SourceName } from '../../spec/model';
import type { KeyPattern } from '../../spec/stores';
import { functionsOf } from '../calls/callables';
import { roleNames } from '../calls/roles';
import { classConstantValue, constantValue, declaredValueOf } from '../eval/constants';
import { instanceOf } from '../eval/declared-types';
import type { Frame } from '../frame';
import { classesEndingIn, classesNamed, lineageOf, propertiesIn, signaturesIn } from '../lookups';
import { load } from '../state/stores';
import { sourcesFor } from '../wires/sources';

export class FrameSurroundings implements Surroundings {
  constructor(
    readonly frame: Frame,
    private readonly site: Site,
  ) {}

  source(name: SourceName): Value {
    return sourcesFor(this.frame).source(name);
  }

  text(value: Value, flow: Flow = UNCHANGED): Value {
    return sourcesFor(this.frame).text(value, flow);
  }

  load(store: string, keys: readonly KeyPattern[]): Value {
    return load(this.frame, store, keys, this.site);
  }

  lineage(className: string): readonly string[] {
    return classesNamed(this.frame, className.replace(/^\\/, '')).flatMap((key) => lineageOf(this.frame, key));
  }

  declaredName(className: string): string {
    const [key = ''] = classesNamed(this.frame, className);
    return this.frame.ask(
      'declared name',
      key,
      '',
      ({ hierarchy }) => hierarchy.declaration(key)?.ir.name ?? className,
    );
  }

  instance(className: string): Value {
    return instanceOf(classesNamed(this.frame, className.replace(/^\\/, '')));
  }

  declaredValue({ classes }: Value, property: string): Value | undefined {
    return classes.map((entry) => declaredValueOf(this.frame, classKey(entry), property)).find(Boolean);
  }

  hasCode(callable: Value): boolean {
    return functionsOf(this.frame, callable).length > 0;
  }

  constant(name: string): Value {
    const { frame } = this;
    const [, owner, member] = /^\\?([\w\\]+)::(\w+)$/.exec(name) ?? [];
    if (owner === undefined || member === undefined) return constantValue(frame, [name.replace(/^\\/, '')]);
    return joinAll(classesNamed(frame, owner).map((key) => classConstantValue(frame, key, member)));
  }

  classesEndingIn(name: string): readonly string[] {
    return classesEndingIn(this.frame, name.replace(/^\\/, '').toLowerCase());
  }

  methodsOf(className: string): readonly Signature[] {
    return classesNamed(this.frame, className).flatMap((key) => signaturesIn(this.frame, key));
  }

  propertiesOf({ classes }: Value): readonly Property[] {
    return classes.flatMap((entry) => propertiesIn(this.frame, classKey(entry)));
  }

  get callerPath(): string {
    return this.frame.fn.path;
  }

  get roles(): readonly string[] {
    return roleNames(this.frame);
  }
}
