/* `Str` and `Arr` take as an argument what a `Stringable` or a collection has as its receiver. One table serves both. */
import { constant, gives, Type, type Call, type CallModel, type Value } from '../../plugin';
import { type Methods } from './classes';

/** `args` are all arguments but the subject. */
export type Operation = (call: Call, subject: Value, ...args: Value[]) => Value;
export type Operations = Readonly<Record<string, Operation>>;

export function methodsOf(operations: Operations, model: (operation: Operation, name: string) => CallModel): Methods {
  return Object.fromEntries(Object.entries(operations).map(([name, operation]) => [name, model(operation, name)]));
}

export function onArgument(operation: Operation, position = 0): CallModel {
  return { evaluate: (call) => operation(call, call.arg(position), ...call.args.filter((_, at) => at !== position)) };
}

/** Leaves it to the model of the function of PHP that Laravel calls. */
export function viaPhp(call: Call, name: string, ...args: Value[]): Value {
  return call.invoke(constant(name), args);
}

/** For an argument that may also be a key or a value. */
export function isClosure({ type, classes, callables }: Value): boolean {
  return type === Type.Object && classes.length === 0 && callables.length > 0;
}

/** A default may be a closure that gives it. */
export function resolved(call: Call, value: Value): Value {
  return isClosure(value) ? call.invoke(value, []) : value;
}

export const RECEIVER: CallModel = { evaluate: (call) => call.owner };
export const BOOLEAN = gives('bool');
