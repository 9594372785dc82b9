import { expect, test } from 'vitest';
import { analyse } from '../support/check';

const START = `<?php use Joomla\\CMS\\Factory; $input = Factory::getApplication()->input; $a = $input->getRaw('a');\n`;
const UPLOAD = `JFile::upload($file['tmp_name'], '/up/' . JFile::makeSafe($file['name'])`;
const renaming = (name: string) =>
  `function ${name}($name) { foreach (rules() as $rule) $name = preg_replace($rule, '_', $name); return $name; }
  JFile::delete('/up/' . ${name}($a));`;

test.each([
  ['JFactory::getApplication()->enqueueMessage($a);', 'high'],
  ['Factory::getApplication()->enqueueMessage($a);', 'low'],
  [`$file = $input->files->get('a', null, 'raw'); ${UPLOAD}, false, true);`, 'high'],
  [`$file = $input->files->get('a', null, 'raw'); ${UPLOAD});`, 'low'],
  [`$file = $input->files->get('a'); ${UPLOAD}, false, true);`, 'low'],
  [renaming('withPrefix'), 'high'],
  [renaming('fixFileName'), 'low'],
])('%s is %s', (code, confidence) => {
  const { findings } = analyse({ 'a.php': START + code }, { frameworks: ['joomla'], confidence: 'low' });
  expect(findings.map((finding) => finding.confidence)).toEqual([confidence]);
});
