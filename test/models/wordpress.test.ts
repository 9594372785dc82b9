import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith } from '../support/folders';

const HEADER = '<?php /* Plugin Name: Shop */\n';

function findingsIn(files) {
  const { output } = runScan({ args: ['--format', 'json'], folder: folderWith(files), usesColour: false });
  return JSON.parse(output).findings;
}

describe('a WordPress plugin', () => {
  test('a finding names each attribute of a shortcode that reaches it', () => {
    const code = `add_shortcode('card', function ($given) {
      $options = shortcode_atts(['title' => '', 'look' => '', 'width' => 0], $given);
      return heading($options) . '<i class="' . $options['look'] . '" id="' . (int) $options['width'] . '">';
    });
    function heading($all) { return '<h2>' . $all['title']; }`;
    const [finding, ...others] = findingsIn({ 'shop.php': HEADER + code });
    expect(others).toEqual([]);
    expect(finding.otherInputs.map(({ name }) => name)).toEqual(["$options['look']", "$all['title']"]);
  });

  test.each([
    ['a folder that is built from the sources', "register_block_type(__DIR__ . '/build/card');"],
    ['a loop over folders', "foreach (glob(__DIR__ . '/build/*') as $folder) register_block_type($folder);"],
    ['a manifest', "wp_register_block_types_from_metadata_collection(__DIR__ . '/build', 'manifest.php');"],
  ])('block.json names the template of a block that is registered by %s', (_, code) => {
    const findings = findingsIn({
      'shop.php': HEADER + code,
      'src/card/block.json': '{ "render": "file:./view.php", "attributes": { "count": { "type": "number" } } }',
      'src/card/view.php': `<b id="<?= $attributes['count'] ?>">\n<b id="<?= $attributes['name'] ?>">`,
    });
    expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual(['src/card/view.php:2']);
  });
});
