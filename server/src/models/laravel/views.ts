/* Views and their data, and the wrappers that declare a string to be safe markup. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  constant,
  each,
  EMPTY_ARRAY,
  hiddenPart,
  isDefinite,
  join,
  Kind,
  shapeOf,
  sink,
  someTaint,
  stringsOf,
  UNKNOWN,
  withElement,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { escapesHtml } from './blade';
import { facade, modelOf } from './classes';
import { renderView, sharedName, VIEW, viewOf } from './templates';

const FACTORY = 'Illuminate\\View\\Factory';
const FORM_BUILDER = 'Collective\\Html\\FormBuilder';
const CONTRACT = 'Illuminate\\Contracts\\View\\View';
/** The field in which a composer's data is collected. */
const COMPOSED = 'composed data';

const makes: CallModel = {
  evaluate: (call) =>
    viewOf(call, call.arg(0), isDefinite(call.arg(2)) ? arrayUnion(call.arg(1), call.arg(2)) : call.arg(1)),
};

function adds(dataOf: (call: Call) => Value): CallModel {
  return {
    evaluate(call) {
      const view = call.receiver ?? UNKNOWN;
      const name = hiddenPart(view, 'view');
      if (name) renderView(call, name, dataOf(call));
      else call.setField(view, COMPOSED, join(call.field(view, COMPOSED), dataOf(call)));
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
    renderView(call, call.arg(0), call.field(view, COMPOSED));
    return UNKNOWN;
  },
};

const share: CallModel = {
  evaluate(call) {
    for (const [name, value] of shapeOf(pair(call)).known) if (someTaint(value)) call.define(sharedName(name), value);
    return UNKNOWN;
  },
};

const declaresMarkup = sink(Kind.Html, '0');

export const views: Model = {
  functions: {
    view: { evaluate: (call) => (call.args.length === 0 ? call.instance(FACTORY) : makes.evaluate?.(call)) },
    e: escapesHtml,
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
          share,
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
      { names: ['Illuminate\\Support\\Js', ...facade('Js')], methods: each('from encode __construct', CLEAN) },
    ],
    each('Form Collective\\Html\\FormFacade', { parents: [FORM_BUILDER] }),
  ),
  unknownMethods: { toHtmlString: sink(Kind.Html, 'this') },
};
