/* What one part of an application leaves for another, such as a flash message or a setting. It is kept like a constant. */
import { joinAll, someTaint, stringsOf, UNKNOWN, type Call, type Surroundings, type Value } from '../../plugin';
import { applicationOf, APPLICATIONS } from './names';

const keyOf = (name: string, application: string): string => `Yii ${name} in ${application || 'any application'}`;

export function leave(call: Call, name: string, value: Value): void {
  if (someTaint(value)) call.define(keyOf(name, applicationOf(call.callerPath)), value);
}

export function configureAs(call: Call, name: string, setting: Value): void {
  if (stringsOf(setting).length > 0) call.define(keyOf(name, applicationOf(call.callerPath)), setting);
}

function visible(surroundings: Surroundings, name: string): Value[] {
  const own = applicationOf(surroundings.callerPath);
  return ['', ...(own === '' ? APPLICATIONS : [own])].map((each) => surroundings.constant(keyOf(name, each)));
}

export function left(surroundings: Surroundings, name: string): Value {
  return joinAll([UNKNOWN, ...visible(surroundings, name)]);
}

export function configured(surroundings: Surroundings, name: string): string[] {
  return [...new Set(visible(surroundings, name).flatMap(stringsOf))];
}
