import { expect, test } from 'vitest';
import { analyse } from '../support/check';

const TRUSTING = "new HTMLPurifier(['HTML.Trusted' => true])";
const SYMFONY = 'Symfony\\Component\\HtmlSanitizer\\HtmlSanitizer';

test.each([
  ['HTML.Trusted', `echo (${TRUSTING})->purify($_GET['a']);`],
  ['HTML.Trusted', `function f($a) { return (${TRUSTING})->purify($a); } echo f($_GET['a']);`],
  ['HTML.Trusted', `function f(HTMLPurifier $p, $a) { return $p->purify($a); } echo f(${TRUSTING}, $_GET['a']);`],
  [
    'allowAttribute() admits the attribute onclick',
    `echo (new ${SYMFONY}((new ${SYMFONY}Config())->allowAttribute('onclick', '*')))->sanitize($_GET['a']);`,
  ],
  [
    'setTagBlacklist() is only a deny-list',
    "echo (new MehrIt\\HtmlCleaner\\HtmlCleaner())->setTagBlacklist(['script'])->cleanFragment($_GET['a']);",
  ],
  ['addAllowedTags()', "echo (new voilab\\cleaner\\HtmlCleaner())->addAllowedTags(['script'])->clean($_GET['a']);"],
  ['$keepAll', "echo (new TYPO3\\CMS\\Core\\Html\\HtmlParser())->HTMLcleaner($_GET['a'], [], true);"],
  ['without a visitor', "echo (new TYPO3\\HtmlSanitizer\\Sanitizer())->sanitize($_GET['a']);"],
  ['second argument', "echo strip_tags($_GET['a'], '<b>');"],
])('the message names the setting: %s', (setting, code) => {
  const { findings } = analyse({ 'index.php': `<?php ${code}` });
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining(setting)]);
});
