/* What becomes of candidates of each confidence. They are graded here, whatever the engine says of their code. */
import { expect, test } from 'vitest';
import { findingsAmong } from '../../server/src/features/findings';
import { fixAll } from '../../server/src/features/fixes/fix-all';
import { Trial } from '../../server/src/features/fixes/verify';
import { toEnd } from '../../server/src/symbols/steps';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';
import { INPUT, page, SETUP } from '../support/confidence';

const TWO = { 'a.php': page('echo $_GET[1];', 'echo $_GET[2];') };
const among = (codebase, direct, ofAnyObject = [], settings = {}) =>
  toEnd(findingsAmong(codebase, { direct, ofAnyObject }, { ...DEFAULTS, ...settings }));
const gradesOf = ({ findings }) => findings.map(({ confidence }) => confidence);

test.each([
  [['low', 'high', 'medium'], 'high'],
  [['medium', undefined], 'high'],
  [['low', 'medium', 'low'], 'medium'],
])('of %j at one place, %s wins', (grades, best) => {
  const { codebase, findings } = analyse(TWO);
  const gathered = among(
    codebase,
    grades.map((confidence) => ({ ...findings[0], confidence })),
  );
  expect([gradesOf(gathered), gathered.hidden]).toEqual([[best], []]);
});

test.each([
  ['high', 'medium', ['high']],
  ['medium', 'medium', ['medium']],
  ['medium', 'high', ['medium', 'high']],
  ['low', 'medium', ['medium']],
])('a flow that is %s for an object and %s for its class is reported as %j', (direct, ofAnyObject, expected) => {
  const { codebase, findings } = analyse(TWO);
  const [first, second] = findings;
  const same = { ...second, steps: first.steps, confidence: ofAnyObject };
  expect(gradesOf(among(codebase, [{ ...first, confidence: direct }], [same]))).toEqual(expected);
});

test.each(['direct', 'ofAnyObject'])('nothing costly is read of a hidden %s candidate', (list) => {
  const { codebase, findings } = analyse(TWO);
  const read = [];
  const watched = (object, names) =>
    new Proxy(object, { get: (target, name) => (names.includes(name) && read.push(name), target[name]) });
  const [first, second] = findings;
  const low = watched({ ...first, confidence: 'low', flow: watched(first.flow, ['trace', 'sources', 'arrival']) }, [
    'message',
    'steps',
    'guesses',
    'otherInputs',
  ]);
  const lists = { direct: [second], ofAnyObject: [second] };
  lists[list].push(low);
  const gathered = among(codebase, lists.direct, lists.ofAnyObject);
  expect([gradesOf(gathered), gathered.hidden, read]).toEqual([
    ['high'],
    [{ path: 'a.php', cause: 'lowConfidence' }],
    [],
  ]);
});

test("a hidden flow adds no input to a shown finding's baseline entry", () => {
  const { codebase, findings } = analyse(TWO);
  const candidates = [findings[0], { ...findings[0], flow: findings[1].flow, confidence: 'low' }];
  const inputs = (confidence) =>
    among(codebase, candidates, [], { baseline: 'old.json', confidence }).findings[0].intake.inputs;
  expect([inputs('medium').length, inputs('low').length]).toEqual([1, 2]);
});

test.each([
  ['medium', undefined, 1],
  ['low', undefined, 0],
  ['low', true, 1],
])('fixing all, for a %s finding with fixesLow %s, changes %i files', (confidence, fixesLow, changed) => {
  const { codebase, findings } = analyse({ 'a.php': "<?php echo $_GET['a'];" });
  const { files } = fixAll(codebase, {
    settings: { ...DEFAULTS, confidence: 'low' },
    findings: findings.map((finding) => ({ ...finding, confidence })),
    isSelected: () => true,
    isThorough: true,
    fixesLow,
  });
  expect(files.size).toBe(changed);
});

test.each([
  ['1', 1],
  [`1; echo ${INPUT.medium}`, 0],
])('at high confidence, of a fix that writes "%s", %i are accepted', (text, accepted) => {
  const settings = { ...DEFAULTS, confidence: 'high' };
  const files = { ...SETUP, 'a.php': page(`echo ${INPUT.medium};`, `echo ${INPUT.high};`) };
  const { codebase, findings } = analyse(files, settings);
  const [finding] = findings;
  const fix = { path: 'a.php', edits: [{ span: finding.expression, text }] };
  expect(new Trial(codebase, settings, findings).sift([{ finding, fix }], true)).toHaveLength(accepted);
});
