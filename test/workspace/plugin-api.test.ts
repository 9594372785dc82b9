/* What plugins in use rely on. Nothing may leave these lists, and a name is added only to publish it. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { checkProject, folderWith } from '../support/folders';

const NAMES = `appended arrayMerge arrayOf arrayUnion AS_MARKUP AS_SQL_LITERAL asArray asPrefix beginningOf byMethod
  CLEAN combine constant contentAfter Context ContextMap contextsOf decoded decodes decoding defineKind
  definite directoryOf each elementAt elementsOf EMPTY_ARRAY encoded endingsOf escapes escapesHtml
  escaping flatten flows gives hiddenPart IN_SQL_STRING isDefinite isFreshInput isIntegerKey join
  joinAll keeping keysOf Kind knownElements listedElementsOf listOf literalText loosen mapElements mapOf
  mapText modify MOVED NOTHING ofType onlyConstant onlyIn onSite OWN_URL parameterNames parseType partAt
  passes rawConditions scalarText shapeOf sink someTaint source startsLikeSql stringsOf textOf
  THROUGH_UNKNOWN truthOf tupleOf Type UNCHANGED UNKNOWN unlikely UNSET withElement withEnding
  withHidden WITHIN_SITE withoutParameters withoutTaints withPart withUnknownKey`.split(/\s+/);

const CALL_METHODS =
  `approvedBy arg assign attach attached bind buffer callerArguments chainedLiterals check checkItem concat
  constant constantNames construct declared define dependsOn enrol exit field instance invoke
  invokeMagic invokeOn isLiteral iterate lineage mayThrow print publish remark render returnedLiteral
  runsByName setContent setElement setField setVariables source subscribe text toArray variable
  variables writtenCalls writtenParts`.split(/\s+/);

const CONFIGURATION = JSON.stringify({ plugins: ['./p.cjs'] });

/** What `describe`, which runs inside a plugin, makes of each call of `probe` in the code. */
function seenBy(describe, code) {
  const folder = folderWith({
    'phaint.json': CONFIGURATION,
    'a.php': `<?php ${code}`,
    'p.cjs': `module.exports = (api) => {
      const note = (seen) => require('fs').appendFileSync(__dirname + '/seen', JSON.stringify(seen) + '\\n');
      const probe = { evaluate: (call) => void note((${describe})(call, api)) };
      return { functions: { probe }, classes: { Probe: { methods: { probe } } } };
    };`,
  });
  const { output } = runScan({ args: ['--format=json', '--allow-plugins'], folder });
  expect(JSON.parse(output).problems).toEqual([]);
  const lines = readFileSync(path.join(folder, 'seen'), 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

test('a plugin gets the released names, and no others', () => {
  const [names] = seenBy((_, api) => Object.keys(api).filter((name) => api[name] !== undefined), 'probe($_GET);');
  expect(names.sort()).toEqual(NAMES.toSorted());
});

test('the methods of a call', () => {
  const [missing] = seenBy(
    `(call) => ${JSON.stringify(CALL_METHODS)}.filter((name) => typeof call[name] !== 'function')`,
    'probe($_GET);',
  );
  expect(missing).toEqual([]);
});

test('the properties of a call', () => {
  const seen = seenBy(
    ({ args, receiver, owner, title, receiverName, phpVersion, caller }) => ({
      args: args.map(({ constants }) => constants ?? 'unknown'),
      receiver: receiver.classes,
      owner: owner.classes,
      title,
      receiverName,
      phpVersion: typeof phpVersion,
      caller: caller.name,
    }),
    `function run(Probe $tool) { $tool->probe('a', $_GET['a']); }`,
  );
  expect(seen).toContainEqual({
    args: [['a'], 'unknown'],
    receiver: ['probe'],
    owner: ['probe'],
    title: 'probe()',
    receiverName: 'tool',
    phpVersion: 'number',
    caller: 'run',
  });
});

test('the members of a value', () => {
  const seen = seenBy(
    ({ args: [number, text, object, closure, array] }, { Type, NOTHING }) => ({
      members: Object.keys(number).sort(),
      type: number.type === Type.Int,
      constants: number.constants,
      taints: [number.taints.length, text.taints.length],
      text: text.text !== undefined,
      classes: object.classes,
      objects: object.objects.length,
      callables: closure.callables.map((callable) => Object.keys(callable).sort()),
      known: [...array.shape.known].map(([key, { constants }]) => [key, constants]),
      unknown: [array.shape.listed, array.shape.rest, array.shape.keys].map((part) => part === NOTHING),
    }),
    `class Note {} probe(1, "<b>$_GET[a]", new Note(), function () {}, ['a' => 'b']);`,
  );
  expect(seen).toContainEqual({
    members: ['callables', 'classes', 'constants', 'objects', 'shape', 'taints', 'text', 'type'],
    type: true,
    constants: [1],
    taints: [0, 1],
    text: true,
    classes: ['=note'],
    objects: 1,
    callables: [['bound', 'target']],
    known: [['a', ['b']]],
    unknown: [true, true, true],
  });
});

const RAW = {
  origin: { kind: 'source', name: 'request', isSource: true },
  kinds: true,
  escaped: false,
  restored: false,
  contexts: true,
  distance: 0,
  provisos: [],
};
const PASSED = { ...RAW, origin: { kind: 'parameter', name: '0', isSource: false } };

test.each([
  [`probe($_GET['a']);`, RAW],
  [`probe(htmlspecialchars($_GET['a']));`, { ...RAW, kinds: false, escaped: true, contexts: false }],
  [`function run($a) { probe($a); } run($_GET['a']);`, PASSED],
  [`function run($a) { probe(html_entity_decode($a)); } run($_GET['a']);`, { ...PASSED, restored: true }],
])('the members of a taint: %s', (code, expected) => {
  const seen = seenBy(
    (call, { Context, Kind }) =>
      call
        .arg(0)
        .taints.filter(({ kinds }) => kinds & Kind.Sql)
        .map(({ origin, kinds, escaped, restored, contexts, distance, provisos }) => ({
          origin: { kind: origin.kind, name: origin.name, isSource: origin.isSource },
          kinds: (kinds & Kind.Html) !== 0,
          escaped: (escaped & Kind.Html) !== 0,
          restored: (restored & Kind.Html) !== 0,
          contexts: (contexts.dangerousIn & Context.HtmlText) !== 0,
          distance,
          provisos,
        })),
    code,
  );
  expect(seen).toContainEqual([expected]);
});

test('a plugin that sets `distrustsState` loads, and PHP is read as ever', () => {
  const { problems } = checkProject(
    {
      'phaint.json': CONFIGURATION,
      'p.cjs': `module.exports = ({ Kind, sink }) => ({ distrustsState: true, functions: { run: sink(Kind.Sql, '0') } });`,
      'a.php': `<?php function page() {
        global $name;
        $name = $_GET['a'];
        run($name); #! SQLInjection
        $name = 'fixed';
        run($name);
      }`,
    },
    '--allow-plugins',
  );
  expect(problems).toEqual([]);
});
