import { expect, test } from 'vitest';
import { groupByCause } from '../../shared/causes';
import { possibleCauses } from '../../server/src/features/causes';
import { analyse, filesOf } from '../support/check';

function causesIn(code) {
  const { codebase, findings } = analyse(filesOf(code));
  return groupByCause(
    findings,
    (finding) => possibleCauses(codebase, finding),
    ({ kind, path, span }) => `${kind} ${path} ${span.start}`,
  ).map(({ cause, findings }) => `${cause.kind} ${cause.name} ${findings.length}`);
}

test('an accessor is behind the findings of all its callers, and not the line in it that reads the request', () => {
  const code = `
    class Input { static function str($name) { return $_REQUEST[$name]; } }
    echo Input::str('a');
    echo Input::str('b');
    system(Input::str('c'));
    echo $_GET['alone'];`;
  expect(causesIn(code)).toEqual(['function Input::str() 3']);
});

test('a sink is behind its callers, and each finding counts for the largest cause alone', () => {
  const code = `
    function show($text) { echo $text; }
    $name = $_GET['name'];
    show($name);
    show($_GET['a']);
    show($_GET['b']);
    show($_GET['c']);
    print $name;
    system($name);`;
  expect(causesIn(code)).toEqual(['sink echo 4', "input $_GET['name'] 2"]);
});

test('findings that share nothing have no cause', () => {
  expect(causesIn(`echo $_GET['a']; echo $_GET['b'];`)).toEqual([]);
});
