/* The variables of a query for posts. Those of the main query come from the request. */
import {
  arrayOf,
  asArray,
  CLEAN,
  constant,
  each,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  joinAll,
  Kind,
  loosen,
  modify,
  onlyConstant,
  shapeOf,
  source,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withElement,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Model,
  type Sources,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { ATTRIBUTE } from './escapers';

/** WordPress takes these from the request, and leaves them as they are. */
const RAW =
  `s search exact sentence orderby category_name tag taxonomy term cpage feed error preview embed robots favicon more
  tb pb posts calendar withcomments withoutcomments subpost subpost_id`.split(/\s+/);

/** It casts or cleans these, or does not take them from the request. */
const SAFE =
  `m p w cat author order year monthnum day hour minute second page paged page_id name pagename author_name attachment
  attachment_id post_type post_status post_parent post_mime_type posts_per_page posts_per_archive_page comments_per_page showposts
  nopaging offset title fields perm tag_id menu_order meta_key meta_value meta_query tax_query date_query`.split(/\s+/);

const isSafe = (name: string): boolean => SAFE.includes(name) || /__(?:in|not_in|and)$|^sitemap/.test(name);

/** Any other is there because a plugin has made it public, unless the project sets it. */
function mainVariable(call: Call, name: string): Value {
  if (isSafe(name)) return UNKNOWN;
  const isSet = onlyConstant(call.constant(`query variable is set ${name}`)) !== undefined;
  return isSet && !RAW.includes(name) ? call.constant(`query variable ${name}`) : call.source('request');
}

/** A filter cannot tell the main query from the others, which have what the project gives them. */
function anyVariable(call: Call, name: string): Value {
  if (name === 's' || name === 'orderby') return call.source('request');
  return isSafe(name) || RAW.includes(name) ? UNKNOWN : call.constant(`query argument ${name}`);
}

function gets(variable: (call: Call, name: string) => Value): CallModel {
  return {
    evaluate: (call) =>
      joinAll([UNKNOWN, loosen(call.arg(1)), ...stringsOf(call.arg(0)).map((name) => loosen(variable(call, name)))]),
  };
}

/** They are kept as a variable of the caller's, so that they reach only the templates that it includes. */
const SET_HERE = '__query_variables';

/** A template gets them as variables. */
export function variablesSet(call: Call): Value {
  const set = call.variable(SET_HERE);
  return set.shape ? asArray(set) : EMPTY_ARRAY;
}

const setsMain: CallModel = {
  evaluate(call) {
    for (const name of stringsOf(call.arg(0))) {
      call.define(`query variable ${name}`, call.arg(1));
      call.define(`query variable is set ${name}`, constant('yes'));
    }
    call.setVariables(arrayOf(new Map([[SET_HERE, withElement(variablesSet(call), call.arg(0), call.arg(1))]])), true);
    return UNKNOWN;
  },
};

/** WordPress escapes its own arguments. The others are for the project's filters. */
function keepArguments(call: Call): undefined {
  for (const [name, value] of shapeOf(call.arg(0)).known) call.define(`query argument ${name}`, value);
  return undefined;
}

/** WordPress's own code fills and cleans the property, and reads it in between. */
function forOthers(owner: string, value: (call: Call) => Value): CallModel {
  return {
    evaluate: (call) =>
      call.caller.className === owner ? call.field(call.owner, String(onlyConstant(call.arg(0)))) : value(call),
  };
}

function allVariables(sources: Sources, safe: readonly string[]): Value {
  const { shape } = arrayOf(new Map(safe.map((name) => [name, UNKNOWN])));
  return modify(sources.source('request'), { type: Type.Array, shape });
}

/** As they are before a query cleans them. */
export const requestedVariables = (sources: Sources): Value => allVariables(sources, ['post_type']);

const USER_CLAUSE = /^query_(?:fields|from|where|orderby|limit)$/;

export const queries: Model = {
  // The main query has a class of its own here, to tell it from the others.
  globals: { wp_query: 'WP_Main_Query', wp: 'WP' },
  functions: {
    get_search_query: {
      evaluate: (call) =>
        truthOf(call.arg(0)) === false && isDefinite(call.arg(0))
          ? call.source('request')
          : call.text(call.source('request'), ATTRIBUTE),
    },
    // It copies the request's values into the globals of those names.
    wp_reset_vars: {
      ...CLEAN,
      evaluate(call) {
        const value = modify(call.text(call.source('request'), SLASHES), { type: Type.Any });
        call.setVariables(arrayOf(new Map(stringsOf(elementsOf(call.arg(0))).map((name) => [name, value]))), true);
        return undefined;
      },
    },
    get_query_var: gets(mainVariable),
    set_query_var: setsMain,
    ...each<CallModel>('get_posts query_posts', { ...source('database'), evaluate: keepArguments }),
  },
  classes: {
    WP: {
      properties: {
        request: forOthers('WP', (call) => call.text(call.source('request'), WITHIN_SITE)),
        query_vars: forOthers('WP', requestedVariables),
      },
    },
    WP_Query: {
      methods: {
        ...each<CallModel>('__construct query parse_query', { ...CLEAN, evaluate: keepArguments }),
        get: gets(anyVariable),
        set: {
          ...CLEAN,
          evaluate: (call) =>
            void stringsOf(call.arg(0)).forEach((name) => call.define(`query argument ${name}`, call.arg(1))),
        },
      },
    },
    WP_Main_Query: {
      parents: ['WP_Query'],
      methods: { get: gets(mainVariable), set: setsMain },
      properties: {
        query: forOthers('WP_Query', requestedVariables),
        query_vars: forOthers('WP_Query', (call) => allVariables(call, SAFE)),
      },
    },
    ...each('WP_Term_Query WP_Comment_Query WP_Site_Query', { methods: each('__construct query parse_query', CLEAN) }),
    WP_User_Query: {
      methods: each('__construct prepare_query set', CLEAN),
      onWrite: {
        evaluate: (call) => void (USER_CLAUSE.test(String(onlyConstant(call.arg(0)))) && call.check(1, Kind.Sql)),
      },
    },
    ...each('WP_Meta_Query WP_Tax_Query WP_Date_Query', { methods: { __construct: CLEAN } }),
  },
};
