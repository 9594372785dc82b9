/* Including a theme's files. */
import {
  CLEAN,
  constant,
  elementsOf,
  endingsOf,
  joinAll,
  Kind,
  shapeOf,
  sink,
  stringsOf,
  truthOf,
  withEnding,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { variablesSet } from './queries';

function render(call: Call, endings: readonly string[], argsAt: number): undefined {
  call.render(endings, withPart(variablesSet(call), 'args', call.arg(argsAt)));
  return undefined;
}

function includes(endings: (call: Call) => readonly string[], argsAt: number): CallModel {
  return { ...CLEAN, evaluate: (call) => render(call, endings(call), argsAt) };
}

/** The types and formats of posts, by which themes pick a part. */
const USUAL_NAMES = 'post page attachment aside audio chat gallery image link quote status video'.split(' ');

const includesPart: CallModel = {
  ...CLEAN,
  sinks: { 0: Kind.Path, 1: Kind.Path },
  evaluate(call) {
    const [slugs, name] = [stringsOf(call.arg(0)), call.arg(1)];
    for (const each of name.constants ? [name] : USUAL_NAMES.map(constant)) render(call, variants(slugs, each), 2);
    return undefined;
  },
};

function variants(slugs: readonly string[], name: Value): string[] {
  return slugs.flatMap((slug) => [...stringsOf(name).map((each) => `${slug}-${each}.php`), `${slug}.php`]);
}

const pathsIn = (path: Value): string[] => [...stringsOf(path), ...endingsOf(path)];

/** It takes one name or a list, and includes the first that exists if it is told to. */
const locates: CallModel = {
  evaluate(call) {
    const names = [call.arg(0), ...shapeOf(call.arg(0)).known.values(), elementsOf(call.arg(0))].flatMap(pathsIn);
    if (truthOf(call.arg(1)) === true) {
      call.check(0, Kind.Path);
      render(call, names, 3);
    }
    // A plugin looks in the theme's folder of its own name first, and then takes its own file.
    const endings = [...names, ...names.map((name) => name.replace(/^\/?[^/]+\//, ''))];
    return withEnding(call.text(call.arg(0)), joinAll(endings.map(constant)));
  },
};

export const templates: Model = {
  functions: {
    get_template_part: includesPart,
    ...Object.fromEntries(
      ['header', 'footer', 'sidebar'].map((part) => [
        `get_${part}`,
        { ...includes((call) => variants([part], call.arg(0)), 1), sinks: { 0: Kind.Path } },
      ]),
    ),
    load_template: {
      ...includes((call) => pathsIn(call.arg(0)).map((path) => path.split('/').slice(-2).join('/')), 2),
      sinks: { 0: Kind.Path },
    },
    locate_template: locates,
    comments_template: sink(Kind.Path, '0'),
  },
};
