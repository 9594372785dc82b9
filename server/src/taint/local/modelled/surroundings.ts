/* The engine's side of what a model can ask anywhere in a function. */
import type { Signature, Site } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import { UNCHANGED, type Flow } from '../../domain/flow';
import { joinAll } from '../../domain/operations';
import { classKey, type Value } from '../../domain/value';
import type { MethodCode, Property, Surroundings } from '../../spec/call';
import type { SourceName } from '../../spec/model';
import type { KeyPattern } from '../../spec/stores';
import { functionsOf } from '../calls/callables';
import { roleNames } from '../calls/roles';
import { methodTargets } from '../calls/targets';
import { classConstantValue, constantValue, declaredValueOf } from '../eval/constants';
import { instanceOf } from '../eval/declared-types';
import type { Frame } from '../frame';
import { bodyOf, classesEndingIn, classesNamed, lineageOf, parentOf, propertiesIn, signaturesIn } from '../lookups';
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

  codeOf({ classes }: Value, method: string): readonly MethodCode[] {
    const { frame } = this;
    const found: MethodCode[] = [];
    let key = classes[0] === undefined ? undefined : classKey(classes[0]);
    while (key !== undefined) {
      const fn = methodTargets(frame, key, true, method)[0]?.fn;
      const body = fn && bodyOf(frame, fn.id);
      const className = fn?.signature.className;
      if (!body || className === undefined || found.some((each) => each.body === body)) break;
      found.push({ className, body });
      const callsParent = expressionsIn(body).some(
        (each) => each.op === 'staticCall' && each.owner === 'parent' && each.name === method,
      );
      key = callsParent ? parentOf(frame, classesNamed(frame, className)[0] ?? key) : undefined;
    }
    return found;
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
