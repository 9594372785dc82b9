/* The forms that arguments have all over CakePHP: arrays of options, and dotted paths. */
import {
  arrayOf,
  constant,
  definite,
  elementsOf,
  joinAll,
  partAt,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type Value,
} from '../../plugin';

/** Whether an option may be switched off, or on. Undefined if it is not set, or not known. */
export function switchIn(call: Call, options: Value, name: string): boolean | undefined {
  const option = definite(partAt(options, name));
  call.switchesOn(option);
  return option.constants?.length ? option.constants.every(Boolean) : undefined;
}

/** What a path such as `Post.title` or `{n}.Post.title` leads to. */
export function along(data: Value, path: string): Value {
  const steps = path.replace(/\[[^\]]*\]/g, '').split('.');
  return steps.reduce((part, step) => (/^\{.\}$/.test(step) ? elementsOf(part) : definite(partAt(part, step))), data);
}

/** For a call that takes a path and a default. Without a path it gives all. */
export function picked(call: Call, data: Value, position = 0): Value {
  const [path, fallback] = [call.arg(position), call.arg(position + 1)];
  if (call.args.length <= position || path.type === Type.Null) return data;
  call.dependsOn(path);
  const paths = stringsOf(path);
  const found = paths.length > 0 ? joinAll(paths.map((each) => along(data, each))) : elementsOf(data);
  return joinAll([found, found.type === Type.Array ? constant(null) : UNKNOWN, definite(fallback)]);
}

/** The options of `find()`. Version 5 takes them as named arguments. */
export function optionsOf(call: Call): Value {
  const named = call.namedArguments();
  return named.size > 0 ? arrayOf(named) : call.arg(1);
}
