/* Keeps a sanitizer's policy in its object, from the calls that configure it to the one that uses it. */
import {
  arrayOf,
  AS_MARKUP,
  constant,
  decoding,
  escaping,
  hiddenPart,
  join,
  joinAll,
  keeping,
  Kind,
  modify,
  NOTHING,
  ofType,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type ClassModel,
  type Value,
} from '../../plugin';

/** The names that each setting holds. A setting that is absent is trusted. */
export type Policy = Readonly<Record<string, readonly string[] | undefined>>;

/** The sentence that names the setting at fault, if there is one. */
export type Judge = (policy: Policy) => string | undefined;

export type Change = (policy: Policy, call: Call) => Policy;

const FIELD = '{policy}';
const SNAPSHOT = '{first policy}';
const HIDDEN = 'policy';

/** A class whose objects are told apart however large its source is. */
export function stateful(methods: Readonly<Record<string, CallModel>>, parents?: readonly string[]): ClassModel {
  return { parents, methods: { ...methods, '{state}': {} } };
}

/** Sorted and without repeats, so that a loop which configures settles. */
export function setting(policy: Policy, name: string, names: readonly string[]): Policy {
  return { ...policy, [name]: [...new Set(names)].sort() };
}

export function adding(policy: Policy, name: string, names: readonly string[]): Policy {
  return setting(policy, name, [...(policy[name] ?? []), ...names]);
}

export function instance(call: Call, className: string): Value {
  return call.construct(constant(className), []);
}

/** A policy that never changes also goes with the value, which outlasts the fields of an object that is not followed. */
function snapshotOf(field: Value): Value {
  return arrayOf(new Map([[SNAPSHOT, field]]));
}

function fieldOf(call: Call, object: Value): Value {
  const field = object.type & Type.Object ? call.field(object, FIELD) : UNKNOWN;
  return hiddenPart(field, HIDDEN) ? field : join(field, shapeOf(object).known.get(SNAPSHOT) ?? NOTHING);
}

/** One for each way through the code. None if the object was configured out of sight. */
export function policiesOf(call: Call, object: Value): Policy[] {
  return stringsOf(hiddenPart(fieldOf(call, object), HIDDEN) ?? NOTHING).map((text) => JSON.parse(text) as Policy);
}

/** The object that the constructor of the calling class puts in the property that the call is made on. */
function asConstructed(call: Call): Value {
  const { classes } = call.variable('this');
  const property = call.receiverName;
  const isOwn = call.receiver?.taints.some(({ origin }) => origin.kind === 'this') ?? false;
  if (property === undefined || !isOwn || classes.length === 0) return UNKNOWN;
  return call.field(call.construct(modify(UNKNOWN, { classes }), []), property);
}

/** Those of the call's receiver. `within` leads from that to the object which holds them. */
export function policiesAt(call: Call, within = (receiver: Value): Value => receiver): Policy[] {
  const seen = policiesOf(call, within(call.receiver ?? UNKNOWN));
  return seen.length > 0 ? seen : policiesOf(call, within(asConstructed(call)));
}

/** The ways in which a library's methods treat a policy. */
export class Policies {
  constructor(
    private readonly judge: Judge,
    private readonly initial: Policy = {},
  ) {}

  private faultIn(policies: readonly Policy[]): string | undefined {
    return policies.map(this.judge).find((fault) => fault !== undefined);
  }

  /**
   * A weak policy also holds a taint. That reaches the result of a function which is handed the sanitizer, and is
   * analysed without knowing it. It counts as escaped until then, so that printing the object is no finding.
   */
  private store(call: Call, object: Value, policies: readonly Policy[], inherited = NOTHING): Value {
    const fault = this.faultIn(policies);
    const mark =
      fault === undefined
        ? ofType(Type.String)
        : call.remark(call.text(call.declared(Kind.Html), escaping(Kind.Html)), fault);
    const texts = policies.map((policy) => constant(JSON.stringify(policy, Object.keys(policy).sort())));
    const field = withHidden(join(mark, inherited), HIDDEN, joinAll(texts));
    call.setField(object, FIELD, field);
    return field;
  }

  /** The marks of policies that only a caller knows. */
  private unseenIn(call: Call, object: Value): Value {
    const taints = fieldOf(call, object).taints.filter(({ origin }) => origin.isInput);
    return call.text(ofType(Type.String, taints));
  }

  /** Gives `target` the changed policy of `source`. */
  derive(call: Call, target: Value, source: Value, change: Change = (policy) => policy): Value {
    const seen = policiesOf(call, source);
    const changed = (seen.length > 0 ? seen : [{}]).map((policy) => change(policy, call));
    // Where a policy starts out weak, a change is there to mend it.
    const inherits = this.judge(this.initial) === undefined;
    return this.store(call, target, changed, inherits ? this.unseenIn(call, source) : NOTHING);
  }

  /** A constructor. */
  starts(change: Change = (policy) => policy): CallModel {
    return {
      evaluate: (call) => {
        if (call.receiver) this.store(call, call.receiver, [change(this.initial, call)]);
        return UNKNOWN;
      },
    };
  }

  /** Gives a new object the policy of `source`. Its constructor returns the result. */
  adopt(call: Call, source: Value, change?: Change): Value {
    return call.receiver ? snapshotOf(this.derive(call, call.receiver, source, change)) : UNKNOWN;
  }

  /** A method that changes its object and returns it. */
  changes(change: Change): CallModel {
    return {
      evaluate: (call) => {
        if (call.receiver) this.derive(call, call.receiver, call.receiver, change);
        return call.receiver ?? UNKNOWN;
      },
    };
  }

  /** A method that returns a changed copy. */
  copies(className: string, change: Change): CallModel {
    return {
      evaluate: (call) => {
        // In a loop, the copy and the receiver are one object.
        const original = snapshotOf(fieldOf(call, call.receiver ?? UNKNOWN));
        const copy = instance(call, className);
        return modify(copy, { shape: snapshotOf(this.derive(call, copy, original, change)).shape });
      },
    };
  }

  /** The markup after the policy of `holder` has been applied. `within` leads from a sanitizer to that. */
  sanitize(call: Call, markup: Value, within = (sanitizer: Value): Value => sanitizer): Value {
    const holder = within(call.receiver ?? UNKNOWN);
    const fault = this.faultIn(policiesAt(call, within));
    const result = sanitized(call, markup, fault);
    if (fault !== undefined || !someTaint(markup)) return result;
    return join(result, call.text(call.text(this.unseenIn(call, holder), decoding(Kind.Html)), keeping(Kind.Html)));
  }

  get sanitizes(): CallModel {
    return { evaluate: (call) => this.sanitize(call, call.arg(0)) };
  }
}

export function sanitized(call: Call, markup: Value, fault: string | undefined): Value {
  return fault === undefined ? call.text(markup, AS_MARKUP) : call.remark(call.text(markup), fault);
}
