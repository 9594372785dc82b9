/* The rules that a form request has passed. */
import { EMPTY_ARRAY, modify, type Call, type Value } from '../../plugin';
import { classNamesOf } from './classes';
import { withChoices } from './rules';

export const FORM_REQUEST = 'Illuminate\\Foundation\\Http\\FormRequest';

/** A form request runs these before it has checked anything. */
const BEFORE_VALIDATION =
  /^(?:prepareForValidation|authorize|rules|messages|attributes|validationData|withValidator)$/i;

function isForm(call: Call, className: string): boolean {
  return call.lineage(className).includes(FORM_REQUEST.toLowerCase());
}

export function formRules(call: Call): Value {
  const { name, className = '' } = call.caller;
  if (BEFORE_VALIDATION.test(name) && isForm(call, className)) return EMPTY_ARRAY;
  if (!classNamesOf(call.owner).some((owner) => isForm(call, owner))) return EMPTY_ARRAY;
  // An action gets an object of the very class that it names, whatever subclasses there are.
  const form = modify(call.owner, { classes: call.owner.classes.map((key) => key.replace(/^=?/, '=')) });
  const returned = call.invokeMagic(form, 'rules');
  if (!returned) return EMPTY_ARRAY;
  const written = call.returnedLiteral(form, 'rules');
  return written?.shape ? withChoices(written, returned) : returned;
}
