import { expect, test } from 'vitest';
import { hoverAt } from '../../server/src/features/hover';
import { analyse } from '../support/check';

const SAMPLE = `{% extends 'base.twig' %}{% import _self as own %}{# note #}
{% macro link(to, text = "a #{to|e('js')}") -%}<a href="{{ to }}">{{ text }}</a>{%- endmacro %}
{% block body %}{% for key, row in rows|filter((a, b) => a.n > 1)[1:] if row is not empty %}
{% set cell %}{{ row['x'] ?? {a: [1.5, ...b], c}.a }}{% endset %}{% else %}{% verbatim %}{{{% endverbatim %}{% endfor %}
{% if a starts with 'x' %}{{ own.link(q) }}{% elseif not b %}{% apply upper|trim %}x{% endapply %}{% else %}
{% embed 'c.twig' with {a: b ?: c} only %}{% endembed %}{% endif %}{% endblock %}`;

test('every prefix of a template keeps its findings, and only Twig’s own syntax errors are reported', () => {
  const first = "{{ app.request.get('q')|raw }}\n";
  const { codebase, report } = analyse({});
  for (let length = 0; length <= SAMPLE.length; length++) {
    codebase.setFile('page.twig', first + SAMPLE.slice(0, length));
    const { findings, problems } = report();
    expect(findings.map(({ span }) => span.start)).toEqual([3]);
    for (const { message } of problems)
      expect(message).toMatch(/unexpected (?:end of the tag|'\w+')|never closed|has no/);
    if (length === SAMPLE.length) expect(problems).toEqual([]);
  }
});

test('a variable in a template has a hover', () => {
  const { codebase } = analyse({
    'index.php': "<?php (new Twig\\Environment($loader))->display('page.twig', ['query' => $_GET['q']]);",
    'page.twig': '<p>{{ query|raw }}</p>',
  });
  const hover = hoverAt(codebase, 'page.twig', 8);
  expect(hover.span).toEqual({ start: 6, end: 11 });
  expect(hover.markdown).toContain('$_GET');
});
