/* Symfony's components that touch files. */
import {
  amending,
  constant,
  each,
  flows,
  gives,
  join,
  passes,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { through } from '../php/characters';
import { Form, withForm } from '../php/forms';
import { BASE_NAME, CONFINED, leadsAsResult, resolved, takesPaths, WHOLE_PATH } from '../php/paths';
import { WRITES_SCRIPT } from '../php/scripts';
import { chains } from '../psr/tables';

const FILESYSTEM = 'Symfony\\Component\\Filesystem\\Filesystem';
const FINDER = 'Symfony\\Component\\Finder\\Finder';

function canonical(make: (call: Call) => Value, form = Form.None): CallModel {
  return { guard: leadsAsResult, evaluate: (call) => withForm(resolved(call, make(call)), Form.Canonical | form) };
}

function joined(call: Call, parts: readonly Value[]): Value {
  return call.concat(parts.flatMap((part, at) => (at > 0 ? [constant('/'), part] : [part])));
}

const withoutRoot = (text: Value): Value => withForm(text, Form.NoSlash);

const path: Record<string, CallModel> = {
  canonicalize: canonical((call) => call.arg(0)),
  join: { ...canonical((call) => joined(call, call.args)), guard: (call) => leadsAsResult(call, call.args.length - 1) },
  makeAbsolute: canonical((call) => join(call.text(call.arg(0)), joined(call, [call.arg(1), call.arg(0)]))),
  // A path outside the base comes out with `..` at its start.
  makeRelative: canonical((call) => call.arg(0), Form.Relative),
  normalize: { ...passes('0'), keepsChecks: true },
  getDirectory: canonical((call) => call.arg(0)),
  getFilenameWithoutExtension: flows(BASE_NAME),
  getExtension: flows(CONFINED),
  isAbsolute: { returns: 'bool', guard: () => ({ position: 0, whenFalse: withoutRoot }) },
  isRelative: { returns: 'bool', guard: () => ({ position: 0, whenTrue: withoutRoot }) },
  // It resolves `..` before it compares.
  isBasePath: { returns: 'bool', guard: (call) => ({ position: 1, whenTrue: through(call, CONFINED) }) },
};

export const files: Model = {
  amendments: amending([FILESYSTEM], 'dumpFile appendToFile', WRITES_SCRIPT),
  methodNamed: chains({
    [FINDER]:
      /^(?:files|directories|(?:not)?(?:name|path|contains)|exclude|depth|size|date|filter)$|^(?:sort|ignore|follow|reverse)/,
  }),
  classes: {
    [FILESYSTEM]: {
      methods: {
        ...each('dumpFile appendToFile remove mkdir touch chmod chown chgrp tempnam', takesPaths('0')),
        ...each('copy rename mirror symlink hardlink', takesPaths('0', '1')),
        readFile: { ...takesPaths('0'), source: 'files' },
        ...each('exists isAbsolutePath', gives('bool')),
      },
    },
    'Symfony\\Component\\Filesystem\\Path': { methods: path },
    [FINDER]: { methods: { create: gives(FINDER), in: gives('static', { 0: WHOLE_PATH }) } },
    'Symfony\\Component\\Mime\\Part\\DataPart': { methods: { fromPath: takesPaths('0') } },
    'Symfony\\Component\\Mime\\Part\\File': { methods: { __construct: takesPaths('0') } },
  },
};
