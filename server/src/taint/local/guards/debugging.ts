/* Code that runs only while a setting for developers is on, such as that behind `if (DEBUG)`. */
import type { Expression } from '../../../syntax/ir';
import { isTruthy, truthOf } from '../../domain/scalars';
import { isFreshInput } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import { UNKNOWN } from '../../domain/value';
import type { Frame } from '../frame';

const SAYS_DEBUG = /debug|developer|dev_?mode/i;
const SAYS_OFF = /(?:^|_)no_?de|disable|hide|skip|off$/i;
const HOLDS_SETTINGS = /^(?:GLOBALS|this)$|conf|cfg|setting/i;

/** Whether a condition that has just been tested is true only while debugging. */
export function meansDebugging(frame: Frame, condition: Expression): boolean {
  if (condition.op === 'unary' && condition.operator === '!') {
    const { operand } = condition;
    return operand.op === 'unary' && operand.operator === 'empty' && isSetting(frame, operand.operand);
  }
  if (condition.op !== 'binary') return isSetting(frame, condition);
  const { operator, operands } = condition;
  if (operator === '&&') return operands.some((each) => meansDebugging(frame, each));
  if (operator === '||') return operands.every((each) => meansDebugging(frame, each));
  const [left, right] = operands;
  if (!left || right?.op !== 'literal' || !/^(?:===?|>=?)$/.test(operator)) return false;
  const isOn = operator === '>' || (isTruthy(right.value) && !/^(?:off|no?|false|none)$/i.test(String(right.value)));
  return isOn && isSetting(frame, left);
}

/** It is none if the client can switch it on. A plain variable counts only if the code has switched it off. */
function isSetting(frame: Frame, expression: Expression): boolean {
  const name = nameOf(frame, expression);
  if (name === undefined || !SAYS_DEBUG.test(name) || SAYS_OFF.test(name)) return false;
  const value = frame.values[expression.at] ?? UNKNOWN;
  if (expression.op === 'variable') return truthOf(value) === false && !someTaint(value);
  return !someTaint(value, isFreshInput);
}

function nameOf(frame: Frame, expression: Expression): string | undefined {
  switch (expression.op) {
    case 'constant':
      return expression.names.at(-1);
    case 'variable':
      return frame.state.nameOf(expression.slot);
    case 'index':
      return expression.key?.op === 'literal' && holdsSettings(frame, expression.base)
        ? String(expression.key.value)
        : undefined;
    case 'property':
      return typeof expression.name === 'string' && holdsSettings(frame, expression.object)
        ? expression.name
        : undefined;
    case 'classConstant':
    case 'staticProperty':
      return typeof expression.name === 'string' ? expression.name : undefined;
    default:
      return undefined;
  }
}

/** Any other array or object may have come with the request. */
function holdsSettings(frame: Frame, holder: Expression): boolean {
  return HOLDS_SETTINGS.test(nameOf(frame, holder) ?? '');
}
