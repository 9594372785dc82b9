import fc from 'fast-check';
import { cpSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findingsOf } from '../../server/src/features/findings';
import { resultsOf } from '../../server/src/results/results';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { Project } from '../../server/src/workspace/project';
import { analyse } from '../support/check';
import { folderWith, write } from '../support/folders';

const FILES = [
  'public/cover.php',
  'public/search.php',
  'src/Catalogue.php',
  'src/helpers.php',
  'templates/results.phtml',
];
const CONFIGURATIONS = [
  {},
  { sources: ['all'] },
  { exclude: ['helpers.php'] },
  { dependencies: ['src'] },
  { frameworks: ['wordpress'] },
  { functions: { trim: { 1: 'none' } } },
];

const change = fc.record({
  kind: fc.constantFrom('drop a line', 'drop a line', 'restore', 'restore', 'rename', 'delete', 'configure'),
  file: fc.constantFrom(...FILES),
  number: fc.nat(40),
  pauseAfter: fc.option(fc.nat(30), { freq: 2 }),
});

test("after any changes to the example's files and configuration, with first looks in between, the results are a new scan's", () => {
  let findingCount = 0;
  const property = fc.property(fc.array(change, { minLength: 10, maxLength: 20 }), (changes) => {
    const root = folderWith({});
    cpSync('example', root, { recursive: true });
    let options = { root, configurationFolder: root, selection: [''], configuration: DEFAULTS };
    const project = new Project(options);
    for (const { kind, file, number, pauseAfter } of changes) {
      const [absolute, renamed] = [path.join(root, file), file.replace('/', '/renamed-')];
      const lines = readFileSync(
        existsSync(absolute) && kind !== 'restore' ? absolute : `example/${file}`,
        'utf8',
      ).split('\n');
      if (kind === 'configure')
        project.reconfigure(
          (options = { ...options, configuration: { ...DEFAULTS, ...CONFIGURATIONS[number % CONFIGURATIONS.length] } }),
        );
      else if (kind === 'delete') rmSync(absolute, { force: true });
      else if (kind === 'rename' && existsSync(absolute)) renameSync(absolute, path.join(root, renamed));
      else
        write(root, {
          [file]: (kind === 'restore' ? lines : lines.toSpliced(1 + (number % lines.length), 1)).join('\n'),
        });
      for (const each of [file, renamed]) project.refresh(each);
      project.load(file);
      const { codebase } = project;
      codebase.preview(file, (edited) =>
        findingsOf(codebase, DEFAULTS, { edited, functions: codebase.ownFunctions() }),
      );
      let steps = 0;
      if (!project.work(() => pauseAfter !== null && steps++ >= pauseAfter)) continue;
      const fresh = new Project(options);
      fresh.work();
      const results = resultsOf(project.analysed);
      expect(results).toEqual(resultsOf(fresh.analysed));
      findingCount += results.findings.length;
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 25) });
  expect(findingCount).toBeGreaterThan(100);
});

test.each([
  [
    'a.php',
    `<?php /**
     * @param-taint ...$a exec_html, array_ok
     * @return-taint onlysafefor_sql
     * @psalm-taint-sink ($b is not 'x' ? 'sql' : null) $a[*]
     * @psalm-taint-escape ($b is true ? 'html' : ($b is int ? 'sql' : null))
     * @psalm-taint-source ~(html|sql) return['k']
     * @psalm-flow proxy A::b($a, $b) -> return
     * @param array<string, list<A|null>> $a
     * @suppress SecurityCheck-XSS, SecurityCheck-RCE
     */ function f($b, ...$a) {} echo f($_GET[0], $_GET[1]);`,
  ],
  [
    'a.blade.php',
    `@extends('b') @section('c') @foreach ($a as $b) <x-d :e="$b" {{ $attributes }}>{!! f($b) !!}</x-d> @endforeach {{-- g --}} @php echo 1; @endphp @endsection`,
  ],
  [
    'a.twig',
    `{% extends 'b' %}{% block c %}{% for a, b in c|slice(1) %}{{ "#{a}"|e('js') ~ {d: [b]}|raw }}{% endfor %}{# e #}{% endblock %}{% macro f(g = 1) %}{% endmacro %}`,
  ],
])('every prefix and every deletion of a character of %s gives an answer', (name, text) => {
  const { codebase, report } = analyse({}, { rules: { SecurityCheckUnusedSuppression: true } });
  for (let at = 0; at < text.length; at++) {
    for (const changed of [text.slice(0, at), text.slice(0, at) + text.slice(at + 1)]) {
      codebase.setFile(name, changed);
      expect(
        report().problems.filter(({ isSyntaxError }) => !isSyntaxError),
        changed,
      ).toEqual([]);
    }
  }
});
