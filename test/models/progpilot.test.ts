import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { checkProject, folderWith } from '../support/folders';

const CONFIGURATION = { specifications: ['spec.json'] };
const check = (specification, code) =>
  checkProject({ 'phaint.json': CONFIGURATION, 'spec.json': specification, 'a.php': `<?php\n${code}` });

test('sources', () => {
  const { findings } = check(
    {
      sources: [
        { name: 'queue', is_array: true },
        { name: 'row', is_array: true, array_index: 'note' },
        { name: 'fetch', is_function: true, is_array: true, array_index: 0 },
        { name: 'fill', is_function: true, parameters: [{ id: 2, is_array: true, array_index: 0 }] },
        { name: 'handle', is_function: true, parameters: [{ id: 1 }] },
        { name: 'body', instanceof: 'Mail' },
        { name: 'read', instanceof: 'Inbox', is_function: true },
        { name: 'other', is_function: true, language: 'js' },
      ],
    },
    `namespace App;
    class Inbox { function read() { return ''; } }
    class Archive extends Inbox {}
    function handle($job, $id) { echo $id; system($job); } #! ShellInjection
    function inside() { echo $queue['a']; } #! XSS
    $row = load();
    echo $row['note']; #! XSS
    echo $row['id'], fetch()[1], other(), (new Page())->body, (new Page())->read();
    echo fetch()[0]; #! XSS
    fill('a', $lines);
    echo $lines[0]; #! XSS
    echo $lines[1];
    echo (new Mail())->body; #! XSS
    echo (new Archive())->read(); #! XSS`,
  );
  expect(findings.map(({ trace }) => trace[0].message.replace('Untrusted input comes from ', ''))).toEqual([
    '$job',
    "$queue['a']",
    "$row['note']",
    'fetch()',
    'fill()',
    '->body',
    'Inbox::read()',
  ]);
});

test('both forms of instanceof, and the function that makes an object', () => {
  check(
    {
      sinks: [{ name: 'go', instanceof: 'connect', attack: 'sql_injection' }],
      validators: [{ name: 'approve', instanceof: 'Kit->validator', parameters: [{ id: 2, condition: 'valid' }] }],
    },
    `connect()->go($_GET['a']); #! SQLInjection
    other()->go($_GET['a']);
    $kit = new Kit(); $a = $_GET['a'];
    if ($kit->validator->approve('n', $a)) echo $a;
    $validator = $kit->validator;
    if ($validator->approve('n', $a)) echo $a;
    if ($Kit->validator->approve('n', $a)) echo $a;
    if ($kit->encoder->approve('n', $a)) echo $a; #! XSS`,
  );
});

test.each(['condition', 'conditions'])('sanitizers and validators, with the key %s', (key) => {
  check(
    {
      sanitizers: [
        { name: 'all', prevent: ['ALL'] },
        { name: 'second', prevent: ['xss'], parameters: [{ id: 2, [key]: 'taint' }] },
        {
          name: 'tidy',
          prevent: ['xss'],
          parameters: [{ id: 2, [key]: 'equals', values: [{ value: 'FOR_SHELL', prevent: ['command_injection'] }] }],
        },
      ],
      validators: [
        {
          name: 'among',
          parameters: [
            { id: 1, [key]: 'valid' },
            { id: 2, [key]: 'array_not_tainted' },
          ],
        },
        {
          name: 'same',
          parameters: [
            { id: 1, [key]: 'valid' },
            { id: 2, [key]: 'not_tainted' },
          ],
        },
        {
          name: 'fits',
          parameters: [
            { id: 1, [key]: 'valid' },
            { id: 2, [key]: 'equals', values: [{ value: 'int' }] },
          ],
        },
      ],
    },
    `$a = $_GET['a'];
    echo all($a), tidy($a), second('b', $a); system(all($a) . tidy($a, FOR_SHELL) . tidy($a, 'FOR_SHELL') . second($a, 'b'));
    echo tidy($a, FOR_SHELL); #! XSS
    system(second('b', $a)); #! ShellInjection
    if (among($a, ['x', 'y']) || same($a, 'x') || fits($a, 'int')) echo $a;
    if (among($a, ['x', $_GET['b']])) echo $a; #! XSS
    if (same($a, $_GET['b'])) echo $a; #! XSS
    if (fits($a, 'text')) echo $a; #! XSS
    if (!among($a, ['x'])) echo $a; #! XSS`,
  );
});

test('sinks that care for quotes', () => {
  const quoted = [{ id: 1, conditions: 'QUOTES' }];
  check(
    {
      sinks: [
        { name: 'ask', attack: 'sql_injection', parameters: quoted },
        { name: 'lax', attack: 'sql_injection' },
        { name: 'find', attack: 'graph_injection', parameters: quoted },
        { name: 'show', attack: 'xss', condition: 'QUOTES_HTML' },
      ],
      sanitizers: [
        { name: 'strong', prevent: ['sql_injection', 'graph_injection', 'xss', 'QUOTES'] },
        { name: 'weak', prevent: ['sql_injection', 'graph_injection', 'xss'] },
      ],
    },
    `$strong = strong($_GET['a']); $weak = weak($_GET['a']);
    ask("a = '$strong'"); lax("a = $weak"); find("a = '$strong'"); show("<b>$weak</b><i title='$strong'>");
    ask("a = $strong"); #! SQLInjection
    ask("a = '$weak'"); #! SQLInjection
    find("a = $strong"); #! graph_injection
    find("a = '$weak'"); #! graph_injection
    show("<i title='$weak'>"); #! XSS
    show("<i title=$strong>"); #! XSS`,
  );
});

test('an attack of its own has a rule and a CWE, and a built-in sink is reported once', () => {
  const { findings } = check(
    {
      sinks: [
        { name: 'find', attack: 'nosql', cwe: 'CWE_943' },
        { name: 'echo', attack: 'xss' },
      ],
    },
    `function relay($a) { find('b', $a); }
    relay($_GET['a']); #! nosql
    // @phan-suppress-next-line SecurityCheck-nosql
    relay($_GET['a']);
    relay((int) $_GET['a']);
    echo $_GET['a']; #! XSS`,
  );
  expect(findings[0]).toMatchObject({ rule: 'SecurityCheck-nosql', cwe: 943, severity: 'normal' });
});

test.each([
  [{ sinks: [{ name: 'a', attack: 'xss' }, { name: 'b' }] }, 'spec.json: sinks[1] lacks the key "attack"'],
  [{ sources: {} }, 'spec.json: sources must be array'],
  [
    { validators: [{ name: 'a', parameters: [{ id: 1, condition: 'vaild' }] }] },
    'validators[0].parameters[0].condition is "vaild"',
  ],
  [{ sink: [] }, 'spec.json has none of the keys'],
  [{ sinks: [...'abcdefghi'].map((attack) => ({ name: 'a', attack })) }, 'at most 8'],
])('a bad specification is named with its key: %j', (specification, message) => {
  const folder = folderWith({
    'phaint.json': JSON.stringify(CONFIGURATION),
    'spec.json': JSON.stringify(specification),
    'a.php': '',
  });
  expect(runScan({ args: [], folder })).toMatchObject({ status: 2, errors: expect.stringContaining(message) });
});
