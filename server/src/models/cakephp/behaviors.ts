/* Behaviours, whose methods a model or a table has as its own. */
import { definite, isIntegerKey, NOTHING, shapeOf, stringsOf, UNKNOWN, type Call, type CallModel } from '../../plugin';
import { exactly } from '../kit/classes';
import { splitPlugin } from './names';
import { subjectOf, type Subject } from './subjects';

function behaviorsOf(call: Call, { object, name, isLegacy }: Subject): string[] {
  if (!isLegacy) return stringsOf(call.constant(`behaviors of ${name}`));
  const { known } = shapeOf(call.declaredValue(object, 'actsAs') ?? NOTHING);
  return [...known].flatMap(([key, part]) => (isIntegerKey(key) ? stringsOf(part) : [key]));
}

export const ADDS_BEHAVIOR: CallModel = {
  evaluate(call) {
    const subject = subjectOf(call);
    if (subject && stringsOf(call.arg(0)).length > 0)
      call.define(`behaviors of ${subject.name}`, definite(call.arg(0)));
    return UNKNOWN;
  },
};

/** For a method that no class has. Version 2 passes the model first. */
export const OF_BEHAVIOR: CallModel = {
  evaluate(call) {
    const subject = subjectOf(call);
    const names = subject ? behaviorsOf(call, subject) : [];
    const args = subject?.isLegacy ? [call.owner, ...call.args] : call.args;
    for (const className of names.flatMap((name) => call.classesEndingIn(`${splitPlugin(name)[1]}Behavior`))) {
      const result = call.invokeMagic(exactly(call, className), call.name, args);
      if (result) return result;
    }
    return call.asUnknownCode();
  },
};
