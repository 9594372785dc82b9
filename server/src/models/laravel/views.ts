/* Views and their data, and the wrappers that declare a string to be safe markup. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  constant,
  each,
  EMPTY_ARRAY,
  flows,
  hiddenPart,
  isDefinite,
  join,
  Kind,
  sink,
  stringsOf,
  UNKNOWN,
  withElement,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { share } from '../kit/views';
import { escapesHtml, forScript, JSON_WITH_HEX, rendersEach } from './blade';
import { facade, modelOf } from './classes';
import { namesIn, renderView, VIEW, viewOf } from './templates';

const FACTORY = 'Illuminate\\View\\Factory';
const JS = 'Illuminate\\Support\\Js';
const FORM_BUILDER = 'Collective\\Html\\FormBuilder';
const CONTRACT = 'Illuminate\\Contracts\\View\\View';
/** The field in which a composer's data is collected. */
const COMPOSED = 'composed data';

const makes: CallModel = {
  evaluate: (call) =>
    viewOf(call, call.arg(0), isDefinite(call.arg(2)) ? arrayUnion(call.arg(1), call.arg(2)) : call.arg(1)),
};

/** What a view has been given before its name is known. */
export const dataAddedTo = (call: Call, view: Value): Value => call.field(view, COMPOSED);

function adds(dataOf: (call: Call) => Value): CallModel {
  return {
    evaluate(call) {
      const view = call.receiver ?? UNKNOWN;
      const name = hiddenPart(view, 'view');
      if (name) renderView(call, name, dataOf(call));
      else call.setField(view, COMPOSED, join(dataAddedTo(call, view), dataOf(call)));
      return view;
    },
  };
}

const pair = (call: Call): Value =>
  call.args.length > 1 ? withElement(EMPTY_ARRAY, call.arg(0), call.arg(1)) : call.arg(0);

export const addsData = adds(pair);

/** `withUserName($a)` sets `userName`. */
const addsNamed = adds((call) => {
  const name = /with(\w+)\(\)$/i.exec(call.title)?.[1] ?? '';
  return arrayOf(new Map([[name.charAt(0).toLowerCase() + name.slice(1), call.arg(0)]]));
});

const composer: CallModel = {
  evaluate(call) {
    const view = call.construct(constant(CONTRACT), []);
    const [className] = stringsOf(call.arg(1));
    if (className === undefined) call.invoke(call.arg(1), [view]);
    else call.invokeMagic(call.instance(className), 'compose', [view]);
    if (namesIn(call.arg(0)).some((name) => name.includes('*'))) share(call, dataAddedTo(call, view));
    else renderView(call, call.arg(0), dataAddedTo(call, view));
    return UNKNOWN;
  },
};

const shares: CallModel = { evaluate: (call) => (share(call, pair(call)), UNKNOWN) };

const declaresMarkup = sink(Kind.Html, '0');

export const views: Model = {
  functions: {
    view: { evaluate: (call) => (call.args.length === 0 ? call.instance(FACTORY) : makes.evaluate?.(call)) },
    e: escapesHtml,
    method_field: declaresMarkup,
  },
  ...modelOf(
    [
      // Laravel Collective's builder escapes the values of its fields.
      { names: [FORM_BUILDER], otherwise: () => CLEAN },
      {
        names: [...facade('View'), FACTORY, 'Illuminate\\Contracts\\View\\Factory'],
        methods: {
          ...each('make first', makes),
          ...each('composer creator', composer),
          ...each<CallModel>('renderWhen renderUnless', {
            evaluate: (call) => (viewOf(call, call.arg(1), call.arg(2)), UNKNOWN),
          }),
          renderEach: rendersEach,
          share: shares,
          file: sink(Kind.Path, '0'),
        },
        otherwise: () => CLEAN,
      },
      {
        names: [VIEW, CONTRACT],
        methods: {
          ...each('with offsetSet', addsData),
          nest: { evaluate: (call) => (viewOf(call, call.arg(1), call.arg(2)), call.receiver) },
          ...each<CallModel>('withErrors layout extends section', { evaluate: (call) => call.receiver }),
          ...each('render toHtml __toString', { ...CLEAN, returns: 'string' }),
        },
        otherwise: (name) => (name.startsWith('with') ? addsNamed : CLEAN),
      },
      {
        names: [...facade('Blade'), 'Illuminate\\View\\Compilers\\BladeCompiler'],
        methods: each('render compileString', sink(Kind.Code, '0')),
        otherwise: () => CLEAN,
      },
      {
        names: ['Illuminate\\Support\\HtmlString'],
        methods: { __construct: declaresMarkup, ...each('toHtml __toString', CLEAN) },
      },
      { names: ['Illuminate\\View\\Component'], methods: { '{state}': {} } },
      { names: [JS], methods: { ...each('from __construct', forScript), encode: flows(JSON_WITH_HEX) } },
    ],
    { ...each('Form Collective\\Html\\FormFacade', { parents: [FORM_BUILDER] }), Js: { parents: [JS] } },
  ),
  unknownMethods: { toHtmlString: sink(Kind.Html, 'this') },
};
