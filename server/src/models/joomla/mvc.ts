/* Models and controllers. */
import {
  CLEAN,
  each,
  gives,
  Kind,
  UNKNOWN,
  UNSET,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { inherits } from '../kit/actions';
import { MESSAGE, OWN_SERVICES, redirects } from './application';
import { callOn, hasOwn, modelNamed, tableNamed, viewNamed } from './conventions';
import { rowsOf, selectedAt, selectedByMethod } from './database';
import { declaredForm, declareForm, type Forms } from './forms';
import {
  ADMIN_MODEL,
  APPLICATION,
  CONTROLLER,
  DATABASE,
  families,
  FORM,
  givesA,
  HARMLESS,
  INPUT,
  isA,
  lineageOf,
  MODEL,
  MVC_FACTORY,
} from './names';
import { objectMethods } from './objects';
import { selectedBy } from './queries';
import { saveIn, storedRow } from './records';
import { modelState, stateOf } from './state';

const SAVES_FORM = 'Joomla form handler';

const makesModel: CallModel = { evaluate: (call) => modelNamed(call, call.arg(0), call.arg(1)) };
const makesTable: CallModel = { evaluate: (call) => tableNamed(call, call.arg(0), call.arg(1)) };

function itemsOf(call: Call): Value {
  const query = hasOwn(call, call.owner, 'getListQuery') ? callOn(call, call.owner, 'getListQuery') : UNKNOWN;
  if (query.classes.length > 0) return rowsOf(call, selectedBy(call, query), 'rows');
  call.check(0, Kind.Sql, query);
  return rowsOf(call, selectedByMethod(call, call.owner, 'getListQuery'), 'rows');
}

function save(call: Call, data: Value): Value {
  const { owner } = call;
  const record = callOn(call, owner, 'getTable');
  return saveIn(call, record, data, UNSET, () => {
    if (hasOwn(call, owner, 'prepareTable')) callOn(call, owner, 'prepareTable', [record]);
  });
}

function modelMethods(forms: Forms): Methods {
  return {
    ...objectMethods,
    ...modelState,
    ...OWN_SERVICES,
    getInstance: makesModel,
    getTable: makesTable,
    getItems: { evaluate: itemsOf },
    getItem: { evaluate: (call) => storedRow(call, callOn(call, call.owner, 'getTable')) },
    _getList: { sinks: { 0: Kind.Sql }, evaluate: (call) => rowsOf(call, selectedAt(call, 0), 'rows') },
    _getListCount: gives('int', { 0: Kind.Sql }),
    loadForm: {
      evaluate(call) {
        const form = forms.at(call, 1);
        if (!/^getForm$/i.test(call.caller.name)) return form;
        declareForm(call, form);
        // The controller saves what is posted to the form, even if the component has no code for that.
        if (isA(call, call.owner, ADMIN_MODEL) && !hasOwn(call, call.owner, 'save'))
          save(
            call,
            forms.process(
              form,
              call.remark(call.source('request'), 'It is posted to this form, which Joomla saves.'),
              true,
            ),
          );
        return form;
      },
    },
    validate: {
      evaluate(call) {
        const given = call.arg(0);
        const form = given.classes.length > 0 ? given : declaredForm(call, lineageOf(call, call.owner));
        return forms.process(form ?? given, call.arg(1), true);
      },
    },
    save: { evaluate: (call) => save(call, call.arg(0)) },
    getPagination: givesA(HARMLESS),
    getFilterForm: givesA(FORM),
    ...each('getTotal getStart', gives('int')),
    ...each('delete publish checkin checkout reorder saveorder batch', gives('bool')),
    ...each(
      '__construct getName getStoreId getActiveFilters cleanCache preprocessData preprocessForm addIncludePath',
      CLEAN,
    ),
  };
}

const controller: Methods = {
  ...objectMethods,
  ...OWN_SERVICES,
  getModel: makesModel,
  createModel: makesModel,
  getView: { evaluate: (call) => viewNamed(call, call.arg(0), call.arg(2)) },
  getInstance: givesA(CONTROLLER),
  setRedirect: { ...redirects, returns: 'static' },
  setMessage: MESSAGE,
  // A task is looked up among the public methods.
  ...each('__construct execute redirect display getTask getName registerTask checkToken checkEditId', CLEAN),
  ...each('getRedirectToItemAppend getRedirectToListAppend', gives('string')),
};

export function mvc(forms: Forms): Model {
  return {
    ...families(
      {
        names: MODEL,
        methods: modelMethods(forms),
        properties: { _db: givesA(DATABASE), state: { evaluate: (call) => stateOf(call, call.owner) } },
      },
      {
        names: CONTROLLER,
        methods: controller,
        properties: { input: givesA(INPUT), app: givesA(APPLICATION), factory: givesA(MVC_FACTORY) },
      },
      { names: MVC_FACTORY, methods: { createModel: makesModel, createTable: makesTable } },
    ),
    rolesOf: (fn) => (/^save$/i.test(fn.name) && inherits(fn, ...ADMIN_MODEL) ? [SAVES_FORM] : []),
    roles: {
      [SAVES_FORM]: {
        parameter(position, passing) {
          const form = declaredForm(passing, passing.lineage(passing.signature.className ?? ''));
          return position === 0 && form ? forms.process(form, passing.source('request'), true) : undefined;
        },
      },
    },
  };
}
