/* The modifiers, functions and blocks that a project adds to Smarty. */
import { CLEAN, constant, NOTHING, stringsOf, tupleOf, type Call, type CallModel, type Value } from '../../plugin';

export const eventOf = (type: string, name: string): string => `Smarty ${type} ${name.toLowerCase()}`;

/** For a call with a name and a callback, which its type comes before unless the method says it. */
export function registers(type?: string): CallModel {
  return {
    ...CLEAN,
    evaluate(call) {
      const at = type === undefined ? 1 : 0;
      const [name, callback] = [call.arg(at), call.arg(at + 1)];
      call.runsByName(name);
      // A loop lets PHP's functions in under their own names, which is what is tried anyway.
      const names = stringsOf(name).filter((each) => !stringsOf(callback).includes(each) || type !== undefined);
      for (const each of type === undefined ? stringsOf(call.arg(0)) : [type])
        for (const plugin of each === 'modifier' ? names : stringsOf(name))
          call.subscribe(eventOf(each, plugin), stringsOf(callback).includes(plugin) ? constant(plugin) : callback);
      return call.receiver;
    },
  };
}

/** One that is registered, or that has the name by which Smarty finds it in a folder of plugins. */
export function callPlugin(call: Call, type: string, name: string, args: readonly Value[]): Value | undefined {
  const named = constant(`smarty_${type}_${name}`);
  const result = call.publish(eventOf(type, name), call.hasCode(named) ? [named] : [], tupleOf(args));
  return result === NOTHING ? undefined : result;
}
