/*
 * A loop over a table of fields saves each under its name. The table has mostly been through a property or a filter, and
 * its value is lost by then. So the names are read from the arrays that are written in the code which gives it.
 */
import type { Body, Expression, StatementOf } from '../../../syntax/ir';
import { expressionsIn, statementsIn } from '../../../syntax/walk';
import { appended, arrayOf, EMPTY_ARRAY, withPart } from '../../domain/arrays';
import { spend } from '../../domain/budget';
import { stringsOf } from '../../domain/scalars';
import { classKey, constant, isIntegerKey, NOTHING, scalarText, UNKNOWN, type Value } from '../../domain/value';
import { functionTargets, targetsIn } from '../calls/targets';
import { declaredValueOf } from '../eval/constants';
import { ownObject } from '../eval/declared-types';
import { isSamePlace } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { bodyOf, classesNamed, methodsMatching } from '../lookups';

/** Of variables, properties and calls between the loop and its table. */
const MAX_STEPS = 5;
const MAX_NAMES = 200;

/** What the key is of each entry: its own key, the entry itself, or one of its items. */
type Pick = (key: string, part: Value) => readonly string[];

const loopsIn = ({ statements }: Body): StatementOf<'foreach'>[] =>
  statementsIn(statements).filter((each) => each.op === 'foreach');

/** The names that a key may be, if it is a loop's key, its value or an item of its value. */
export function listedKeys(frame: Frame, key: Expression): string[] {
  const item = key.op === 'index' && key.key?.op === 'literal' ? scalarText(key.key.value) : undefined;
  const variable = key.op === 'index' && item !== undefined ? key.base : key;
  const loop = loopsIn(frame.fn.body).findLast(
    (each) => each.subject.at < key.at && (isSamePlace(variable, each.key) || isSamePlace(variable, each.value)),
  );
  if (!loop) return [];
  const tables = new Tables(frame).behind(loop.subject, frame.fn.body, MAX_STEPS);
  const names =
    item === undefined
      ? tables.flatMap((table) => entriesOf(table, isSamePlace(variable, loop.key) ? ownKey : itself))
      : tables.flatMap((table) => itemsIn(table, item));
  const distinct = [...new Set(names)].filter((name) => /^[\w.-]+$/.test(name));
  return distinct.length <= MAX_NAMES ? distinct : [];
}

const ownKey: Pick = (key) => (isIntegerKey(key) ? [] : [key]);
const itself: Pick = (_, part) => stringsOf(part);

function entriesOf({ shape }: Value, pick: Pick): string[] {
  return [...(shape?.known ?? [])].flatMap(([key, part]) => pick(key, part));
}

/** At any depth, since fields come in sections. */
function itemsIn(table: Value, item: string): string[] {
  return entriesOf(table, (key, part) => (key === item ? stringsOf(part) : itemsIn(part, item)));
}

class Tables {
  private readonly seen = new Set<Expression>();
  private readonly own: readonly string[];

  constructor(private readonly frame: Frame) {
    this.own = (frame.fn.signature.className === undefined ? NOTHING : ownObject(frame, UNKNOWN)).classes;
  }

  /** The arrays that an expression is likely to be, or to be a part of. */
  behind(expression: Expression, body: Body, steps: number): Value[] {
    if (steps < 0 || this.seen.has(expression)) return [];
    this.seen.add(expression);
    spend(1);
    const inner = (each: Expression): Value[] => this.behind(each, body, steps);
    switch (expression.op) {
      case 'array':
        return [written(expression)];
      case 'index':
        return inner(expression.base);
      case 'variable': {
        const loops = loopsIn(body).filter(({ value }) => isSamePlace(value, expression));
        const isMeant = (target: Expression): boolean => isSamePlace(target, expression);
        return [...this.assigned(body, isMeant, steps), ...loops.flatMap(({ subject }) => inner(subject))];
      }
      case 'property':
      case 'staticProperty':
        return typeof expression.name === 'string' ? this.inProperty(expression.name, steps) : [];
      case 'call':
      case 'methodCall':
      case 'staticCall': {
        const bodies = this.bodiesOf(expression);
        // A filter or a merge gives back what it is given.
        if (bodies.length === 0) return (expression.args ?? []).flatMap(({ value }) => inner(value));
        return bodies.flatMap((callee) =>
          statementsIn(callee.statements).flatMap((each) =>
            each.op === 'return' && each.value ? this.behind(each.value, callee, steps - 1) : [],
          ),
        );
      }
      default:
        return [];
    }
  }

  private assigned(body: Body, isMeant: (target: Expression) => boolean, steps: number): Value[] {
    return expressionsIn(body).flatMap((each) => {
      if (each.op !== 'assign') return [];
      const { target, value } = each;
      if (isMeant(target)) return this.behind(value, body, steps - 1);
      if (target.op !== 'index' || !isMeant(target.base)) return [];
      const entry = written(value);
      const { key } = target;
      return [
        key?.op === 'literal' ? withPart(EMPTY_ARRAY, scalarText(key.value), entry) : appended(EMPTY_ARRAY, entry),
      ];
    });
  }

  private inProperty(name: string, steps: number): Value[] {
    const { frame, own } = this;
    const isMeant = (target: Expression): boolean =>
      (target.op === 'property' || target.op === 'staticProperty') && target.name === name;
    const methods = own.flatMap((entry) => methodsMatching(frame, classKey(entry), '*'));
    const bodies = methods.flatMap((method) => targetsIn(frame, own, method)).flatMap(({ fn }) => this.bodyOf(fn?.id));
    return [
      ...own.flatMap((entry) => declaredValueOf(frame, classKey(entry), name) ?? []),
      ...bodies.flatMap((body) => this.assigned(body, isMeant, steps)),
    ];
  }

  private bodiesOf(call: Expression & { op: 'call' | 'methodCall' | 'staticCall' }): Body[] {
    const { frame, own } = this;
    if (call.op === 'call') return functionTargets(frame, call.names).flatMap(({ fn }) => this.bodyOf(fn?.id));
    const owner = call.op === 'staticCall' && typeof call.owner === 'string' ? call.owner : 'self';
    const classes = /^(?:self|static|parent)$/.test(owner) ? own : classesNamed(frame, owner);
    return typeof call.name === 'string'
      ? targetsIn(frame, classes, call.name).flatMap(({ fn }) => this.bodyOf(fn?.id))
      : [];
  }

  private bodyOf(id: string | undefined): Body[] {
    const body = id === undefined ? undefined : bodyOf(this.frame, id);
    return body ? [body] : [];
  }
}

/** Its literals, without running anything. */
function written(expression: Expression): Value {
  if (expression.op === 'literal') return constant(expression.value);
  if (expression.op !== 'array') return UNKNOWN;
  const parts = expression.items.map(
    ({ key, value }, at) =>
      [key?.op === 'literal' ? scalarText(key.value) : String(at), value ? written(value) : UNKNOWN] as const,
  );
  return arrayOf(new Map(parts));
}
