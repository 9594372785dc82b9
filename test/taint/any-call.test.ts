import { expect, test } from 'vitest';
import { analyse } from '../support/check';

test('past the bound on analyses for known arguments, a flow goes on and names its guess', () => {
  const filler = 'usleep(1 + 1);'.repeat(100);
  const calls = Array.from({ length: 300 }, (_, at) => `echo field($_GET['a'], 'style ${at}');`);
  const { findings } = analyse({
    'a.php': `<?php function field($text, $style) { ${filler} return $style === 'raw' ? $text : htmlspecialchars($text); }
${calls.join('\n')}
echo field($_GET['b'], 'raw');`,
  });
  const escaped = findings.filter(({ message }) => message.includes("$_GET['a']"));
  expect(findings.length - escaped.length).toBe(1);
  expect(escaped.length).toBeGreaterThan(0);
  expect(escaped.length).toBeLessThan(calls.length);
  for (const { confidence, guesses } of escaped)
    expect([confidence, guesses]).toEqual(['medium', [expect.stringContaining('not analysed for the arguments')]]);
});
