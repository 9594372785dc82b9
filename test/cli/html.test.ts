import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith, write } from '../support/folders';

const ODD = '</script></pre><img src=x onerror=alert(1)>&lt;';
const FILES = {
  'input.php': `<?php\nfunction field($name) {\n  return trim($_GET[$name]); // Read here.\n}`,
  'page.php': `<?php\necho field('a');\necho unknown(field('b'));\nsystem(field('c'));\n$a = ;`,
  '"><b>.php': `<?php\n$a = '${'x'.repeat(5000)}'; echo $_GET['${ODD}'];`,
};
const htmlOf = (folder) => runScan({ args: ['--format=html'], folder, usesColour: false }).output;

const executablePath = process.env.PATH.split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)))
  .find(existsSync);

test('the page has causes first, the code of each step, and what was not read', () => {
  const html = htmlOf(folderWith(FILES));
  expect(html.match(/(?<=<h2[^>]*>)[^<]+/g)).toEqual(['Causes', 'Findings', 'Rules', 'Not fully analysed']);
  expect(html).toContain('<pre>return trim($_GET[$name]); // Read here.</pre>');
  expect(html).toContain('<pre>system(<mark>field(&#39;c&#39;)</mark>);</pre>');
  expect(html).not.toMatch(/<img|"><b>\.php|x{200}|href="[^#]|https?:/);
});

test('the page has every line of a call, and the reasons of suppressions', () => {
  const code = `<?php\n  printf(\n    $_GET[0]\n  );\necho $_GET[1]; // phaint-ignore XSS: only <admins>`;
  const html = htmlOf(folderWith({ 'a.php': code }));
  expect(html).toContain('<pre><mark>printf(</mark>\n  <mark>$_GET[0]</mark></pre>');
  expect(html).toContain('<code>a.php:5</code> XSS: only &lt;admins&gt;');
});

test('a clean page says so', () => {
  expect(htmlOf(folderWith({ 'a.php': '<?php' })).match(/<h\d.*/g)).toEqual(['<h1>Phaint: No findings</h1>']);
});

test.skipIf(!executablePath)('in a browser, the page filters, has two themes and loads nothing', async () => {
  const folder = folderWith(FILES);
  write(folder, { 'report.html': htmlOf(folder) });
  const url = pathToFileURL(path.join(folder, 'report.html')).href;
  const browser = await chromium.launch({ executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const events = [];
  page.on('request', (request) => events.push(request.url()));
  page.on('console', (message) => events.push(message.text()));
  page.on('pageerror', (error) => events.push(error.message));
  await page.goto(url);
  const shown = () => page.locator('.finding:visible > summary > code').allTextContents();

  expect(await shown()).toEqual(['page.php:4', '"><b>.php:2', 'page.php:2', 'page.php:3']);
  expect(await page.locator('mark').allTextContents()).toContain(`$_GET['${ODD}']`);
  await page.click('.causes a');
  expect(await shown()).toEqual(['page.php:4', 'page.php:2', 'page.php:3']);
  await page.selectOption('[name=severity]', 'normal');
  await page.selectOption('[name=confidence]', 'high');
  expect([await shown(), await page.textContent('output')]).toEqual([['page.php:2'], '1 of 4']);
  await page.selectOption('[name=rule]', 'SecurityCheck-ShellInjection');
  expect(await page.isVisible('#no-match')).toBe(true);
  await page.click('[name=clear]');
  await page.fill('[name=text]', 'UNKNOWN read here');
  expect(await shown()).toEqual(['page.php:3']);
  await page.click('[name=unfold]');
  expect(await page.locator('.finding[open]').count()).toBe(1);

  await page.goto(`${url}#${await page.getAttribute('.finding', 'id')}`);
  await page.locator('.finding:first-of-type[open]').waitFor();

  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  expect(events).toEqual([url]);
});
