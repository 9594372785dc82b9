/* Including a theme's files. */
import {
  arrayOf,
  CLEAN,
  elementsOf,
  Kind,
  passes,
  sink,
  stringsOf,
  truthOf,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';

function render(call: Call, endings: readonly string[], argsAt: number): undefined {
  call.render(endings, arrayOf(new Map([['args', call.arg(argsAt)]])));
  return undefined;
}

function includes(endings: (call: Call) => readonly string[], argsAt: number): CallModel {
  return { ...CLEAN, evaluate: (call) => render(call, endings(call), argsAt) };
}

function variants(slugs: readonly string[], name: Value): string[] {
  return slugs.flatMap((slug) => [...stringsOf(name).map((each) => `${slug}-${each}.php`), `${slug}.php`]);
}

/** It takes one name or a list, and includes the first that exists if it is told to. */
const locates: CallModel = {
  ...passes('0'),
  evaluate(call) {
    const names = [call.arg(0), elementsOf(call.arg(0))].flatMap(stringsOf);
    if (truthOf(call.arg(1)) !== true) return undefined;
    call.check(0, Kind.Path);
    return render(call, names, 3);
  },
};

export const templates: Model = {
  functions: {
    get_template_part: {
      ...includes((call) => variants(stringsOf(call.arg(0)), call.arg(1)), 2),
      sinks: { 0: Kind.Path, 1: Kind.Path },
    },
    ...Object.fromEntries(
      ['header', 'footer', 'sidebar'].map((part) => [
        `get_${part}`,
        { ...includes((call) => variants([part], call.arg(0)), 1), sinks: { 0: Kind.Path } },
      ]),
    ),
    load_template: {
      ...includes((call) => stringsOf(call.arg(0)).map((path) => path.split('/').slice(-2).join('/')), 2),
      sinks: { 0: Kind.Path },
    },
    locate_template: locates,
    comments_template: sink(Kind.Path, '0'),
  },
};
