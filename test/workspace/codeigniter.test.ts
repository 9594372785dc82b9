import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { frameworksUsedBy } from '../../server/src/workspace/framework-models';
import { check } from '../support/check';
import { folderWith } from '../support/folders';

const detected = (files, packages = []) =>
  frameworksUsedBy({ paths: Object.keys(files), packages, textOf: (path) => files[path] }).includes('codeigniter');

test.each([
  [true, {}, ['codeigniter4/framework']],
  [true, { 'modules/shop/controllers/Shop.php': '<?php class Shop extends MX_Controller {}' }],
  [true, { 'site/config/config.php': `<?php $config['subclass_prefix'] = 'MY_';` }],
  [true, { 'src/Models/Post.php': '<?php use CodeIgniter\\Model;' }],
  [false, { 'lib/Zip.php': `<?php defined('BASEPATH') OR exit; class CI_Zip {}` }],
  [false, { 'examples/ci/controllers/Pay.php': '<?php class Pay extends CI_Controller {}' }],
  [false, { 'config/config.php': `<?php $config['title'] = 'Shop';` }],
])('whether a project is built on CodeIgniter: %s in case %#', (isUsed, files, packages) => {
  expect(detected(files, packages)).toBe(isUsed);
});

const SETTINGS = { frameworks: ['codeigniter'] };
const withConfig = (config, body) => `-- application/config/config.php
<?php ${config}
-- application/controllers/A.php
<?php class A extends CI_Controller { function b($c) {
${body}
} }
`;

test('the characters that the router permits limit a segment', () => {
  const body = `echo $c; $this->db->query("SELECT '$c'");
    echo urldecode($c); #! XSS`;
  check(withConfig(`$config['permitted_uri_chars'] = 'a-z 0-9~%.:_\\-';`, body), SETTINGS);
  check(withConfig(`$config['permitted_uri_chars'] = '';`, 'echo $c; #! XSS'), SETTINGS);
});

test('a segment has a space only if the server has decoded it', () => {
  const config = (protocol) => `$config['permitted_uri_chars'] = 'a-z 0-9%'; $config['uri_protocol'] = '${protocol}';`;
  check(withConfig(config('PATH_INFO'), '$this->db->query("SELECT $c"); #! SQLInjection'), SETTINGS);
  check(withConfig(config('REQUEST_URI'), '$this->db->query("SELECT $c");'), SETTINGS);
});

test('global_xss_filtering cleans what the input class gives', () => {
  const body = `echo $this->input->post('d');
    echo $this->input->post('d', FALSE); #! XSS
    echo $_POST['d']; #! XSS`;
  check(withConfig(`$config['global_xss_filtering'] = TRUE;`, body), SETTINGS);
  check(withConfig(`// $config['global_xss_filtering'] = TRUE;`, `echo $this->input->post('d'); #! XSS`), SETTINGS);
});

test('rules in another file lower the confidence for the fields that they protect', () => {
  const folder = folderWith({
    'application/config/form_validation.php': `<?php $config = ['join' => [
      ['field' => 'age', 'rules' => 'integer'], ['field' => 'name', 'rules' => 'required']]];`,
    'application/controllers/A.php': `<?php class A extends CI_Controller { function b() {
      if (!$this->form_validation->run('join')) return;
      echo $this->input->post('age');
      echo $this->input->post('name');
    } }`,
  });
  const { findings } = JSON.parse(
    runScan({ args: ['--format=json', '--no-cache', '--confidence=low'], folder }).output,
  );
  expect(findings.map(({ confidence }) => confidence)).toEqual(['low', 'high']);
});

test('the model wins over a copy of the framework, and knows what is loaded for every request', () => {
  const folder = folderWith({
    'system/core/CodeIgniter.php': `<?php const CI_VERSION = '3.1.13';`,
    'system/core/Controller.php': '<?php class CI_Controller { public $load; }',
    'system/core/Input.php': '<?php class CI_Input { function get($key) { echo $_GET[$key]; } }',
    'application/config/autoload.php': `<?php $autoload['libraries'] = ['banner' => 'top'];`,
    'application/libraries/Banner.php': '<?php class Banner { function show($text) { echo $text; } }',
    'application/controllers/A.php':
      '<?php class A extends CI_Controller { function b() { $this->top->show($this->input->get("c")); } }',
  });
  const { findings, problems } = JSON.parse(runScan({ args: ['--format=json', '--no-cache'], folder }).output);
  expect(findings).toMatchObject([{ file: 'application/controllers/A.php', confidence: 'high' }]);
  expect(problems).toEqual([]);
});
