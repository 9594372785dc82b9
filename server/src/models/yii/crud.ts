/* Controllers and actions that save whichever record their `modelClass` names, as those of `yii\rest` do. */
import {
  constant,
  expressionsIn,
  NOTHING,
  partAt,
  shortName,
  stringsOf,
  tupleOf,
  type Call,
  type Model,
  type Value,
} from '../../plugin';
import { inherits } from '../kit/actions';
import { isA } from '../kit/classes';
import { wordsIn } from './code';
import { BASE_RECORD } from './names';

const LISTS_RULES = 'Yii rules of a record';

function saveRequestIn(call: Call, className: string): void {
  if (!isA(call, call.instance(className), BASE_RECORD)) return;
  const record = call.construct(constant(className), []);
  call.invoke(tupleOf([record, constant('load')]), [call.source('request'), constant('')]);
  call.invoke(tupleOf([record, constant('save')]), []);
}

/** For an entry of a controller's `actions()`. */
export function saveByAction(call: Call, config: Value): void {
  const saves = stringsOf(partAt(config, 'class')).some((name) => /^(?:create|update|edit)/i.test(shortName(name)));
  for (const className of saves ? stringsOf(partAt(config, 'modelClass')) : []) saveRequestIn(call, className);
}

/** A list of actions that names `create` mostly takes that out. */
function savesRecords(call: Call, controller: Value): boolean {
  if (['actionCreate', 'actionUpdate'].some((action) => call.codeOf(controller, action).length > 0)) return true;
  const isChanged = call
    .codeOf(controller, 'actions')
    .some(({ className, body }) => !/^yii\\/.test(className) && wordsIn(expressionsIn(body)).includes('create'));
  return isA(call, controller, 'yii\\rest\\ActiveController') && !isChanged;
}

/** Such a controller often has no code at all. So it is looked for from the record, after which it is named. */
function saveByController(call: Call): void {
  const { className = '' } = call.caller;
  const name = shortName(className);
  const isSaved = [name, `${name}s`]
    .flatMap((each) => call.classesEndingIn(`${each}Controller`))
    .map((each) => call.instance(each))
    .some(
      (controller) =>
        stringsOf(call.declaredValue(controller, 'modelClass') ?? NOTHING).some(
          (each) => each.replace(/^\\/, '') === className,
        ) && savesRecords(call, controller),
    );
  if (isSaved) saveRequestIn(call, className);
}

export const crud: Model = {
  rolesOf: (fn) => (fn.name === 'rules' && inherits(fn, BASE_RECORD) ? [LISTS_RULES] : []),
  roles: { [LISTS_RULES]: { returns: saveByController } },
};
