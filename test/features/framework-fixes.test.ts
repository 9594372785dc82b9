import { describe, expect, test } from 'vitest';
import { fixesFor } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/fixes/fix';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';

function fixed(framework, files, title = /^Escape/) {
  const { codebase, findings, report } = analyse(files, { frameworks: [framework] });
  const fix = fixesFor(codebase, findings[0], findings, DEFAULTS).find((each) => title.test(each.title));
  if (!fix) return undefined;
  const text = applyEdits(files[fix.path], fix.edits);
  codebase.setFile(fix.path, text);
  expect(report()).toMatchObject({ findings: [], problems: [] });
  return text;
}

describe('WordPress', () => {
  const START = '<?php global $wpdb; $a = trim(wp_unslash($_GET["a"]));\n';
  test.each([
    ['echo "<b>$a</b>";', 'echo "<b>" . esc_html($a) . "</b>";'],
    ['echo wpautop($a);', 'echo wpautop(esc_html($a));'],
    ['echo do_shortcode($a);', undefined],
    [
      `$l = implode("','", $_GET['l']); $wpdb->query("SELECT 1 WHERE l IN ('$l') AND a = $a");`,
      `$l = implode("','", $_GET['l']); $wpdb->query("SELECT 1 WHERE l IN ('$l') AND a = '" . esc_sql($a) . "'");`,
    ],
    [
      `wp_add_inline_script('h', 'a = "' . $a . '";');`,
      `wp_add_inline_script('h', 'a = ' . wp_json_encode($a, JSON_HEX_TAG | JSON_HEX_AMP | JSON_HEX_APOS | JSON_HEX_QUOT) . ';');`,
    ],
    [
      `$wpdb->query("UPDATE t SET a = '{$_POST['a']}' WHERE id = " . esc_sql($_POST['id']));`,
      `$wpdb->query("UPDATE t SET a = '{$_POST['a']}' WHERE id = '" . esc_sql($_POST['id']) . "'");`,
    ],
    [
      `$wpdb->query("UPDATE t SET a = '{$_POST['a']}' WHERE id = $a");`,
      `$wpdb->query($wpdb->prepare("UPDATE t SET a = %s WHERE id = %s", wp_unslash((string) $_POST['a']), $a));`,
    ],
    ['?><b title="<?= $a ?>">', '?><b title="<?= esc_attr($a) ?>">'],
    ['?><a href="<?= esc_attr($a) ?>">', '?><a href="<?= esc_url($a) ?>">'],
    ['?><textarea><?= $a ?></textarea>', '?><textarea><?= esc_textarea($a) ?></textarea>'],
    [
      `$wpdb->get_row("SELECT * FROM {$wpdb->posts} WHERE a = '$a'", ARRAY_A);`,
      '$wpdb->get_row($wpdb->prepare("SELECT * FROM {$wpdb->posts} WHERE a = %s", $a), ARRAY_A);',
    ],
    [
      `$wpdb->query('DELETE FROM t WHERE id = ' . $_GET['id']);`,
      `$wpdb->query($wpdb->prepare('DELETE FROM t WHERE id = %s', wp_unslash((string) $_GET['id'])));`,
    ],
    [
      `$wpdb->query("DELETE FROM t WHERE b LIKE 'x%' AND a = '$a'");`,
      `$wpdb->query("DELETE FROM t WHERE b LIKE 'x%' AND a = '" . esc_sql($a) . "'");`,
    ],
  ])('%s', (code, expected) => {
    expect(fixed('wordpress', { 'a.php': START + code })).toBe(expected && START + expected);
  });
});

describe('Laravel', () => {
  const START = '<?php $a = trim(request("a"));\n';
  test.each([
    [`DB::select("SELECT * FROM t WHERE a = '$a'");`, 'DB::select("SELECT * FROM t WHERE a = ?", [$a]);'],
    [`DB::table('t')->whereRaw("a = $a")->get();`, `DB::table('t')->whereRaw("a = ?", [$a])->get();`],
    ['response("<b>$a</b>");', 'response("<b>" . e($a) . "</b>");'],
  ])('%s', (code, expected) => {
    expect(fixed('laravel', { 'a.php': START + code })).toBe(START + expected);
  });

  const blade = (template, title) =>
    fixed('laravel', { 'a.php': `${START}view('v', ['a' => $a]);`, 'resources/views/v.blade.php': template }, title);
  test.each([
    ['<p>{!! $a !!}</p>', '<p>{{ $a }}</p>'],
    ['<p title={{ $a }}>', '<p title="{{ $a }}">'],
    [`<script>f('{!! $a !!}');</script>`, '<script>f(@js($a));</script>'],
    [`{!! '<b>' . $a . '</b>' !!}`, `{!! '<b>' . e($a) . '</b>' !!}`],
    ['<a href="{{ $a }}">', undefined],
    [`{!! __('hi', ['n' => $a]) !!}`, `{!! __('hi', ['n' => e($a)]) !!}`],
    ['{!! Str::markdown($a) !!}', undefined],
  ])('%s', (template, expected) => {
    expect(blade(template)).toBe(expected);
  });

  test('markup that is built in PHP is escaped there', () => {
    const files = {
      'a.php': `${START}$h = "<b>$a</b>"; view('v', ['h' => $h]);`,
      'resources/views/v.blade.php': '{!! $h !!}',
    };
    expect(fixed('laravel', files)).toContain('$h = "<b>" . e($a) . "</b>";');
  });

  test('so is markup that is built among the variables of the view', () => {
    const files = { 'a.php': `${START}view('v', ['h' => "<b>$a</b>"]);`, 'resources/views/v.blade.php': '{!! $h !!}' };
    expect(fixed('laravel', files)).toContain(`['h' => "<b>" . e($a) . "</b>"]`);
  });

  test('a suppression is a comment of Blade', () => {
    expect(blade('  {!! $a !!}', /this line/)).toBe(
      '  {{-- @phan-suppress-next-line SecurityCheck-XSS --}}\n  {!! $a !!}',
    );
  });
});

describe('Twig and Doctrine', () => {
  const twig = (template, title) =>
    fixed(
      'symfony',
      {
        'a.php': `<?php (new Twig\\Environment())->render('v.html.twig', ['a' => $_GET['a']]);`,
        'templates/v.html.twig': template,
      },
      title,
    );
  test.each([
    ['<p>{{ a|raw }}</p>', '<p>{{ a }}</p>'],
    [
      '{% autoescape false %}{{ a ~ b }}{% endautoescape %}',
      '{% autoescape false %}{{ (a ~ b)|e }}{% endautoescape %}',
    ],
    ['<p title={{ a }}>', `<p title={{ a|e('html_attr') }}>`],
    [`<p onclick="f('{{ a }}')">`, `<p onclick="f('{{ a|e('js') }}')">`],
    [`{{ ('<b>' ~ a)|raw }}`, undefined],
  ])('%s', (template, expected) => {
    expect(twig(template)).toBe(expected);
  });

  test('a suppression is a comment of Twig', () => {
    expect(twig('{{ a|raw }}\n', /this file/)).toBe('{{ a|raw }}\n{# @phan-file-suppress SecurityCheck-XSS #}');
  });

  test('Doctrine gets the value as a parameter', () => {
    const code = (call) => `<?php function f(Doctrine\\DBAL\\Connection $db) { $a = trim($_GET['a']); $db->${call}; }`;
    expect(fixed('symfony', { 'a.php': code(`executeQuery("SELECT 1 WHERE a = '$a'")`) })).toBe(
      code('executeQuery("SELECT 1 WHERE a = ?", [$a])'),
    );
  });
});

describe('query builders', () => {
  test.each([
    [
      'Doctrine\\ORM\\QueryBuilder',
      `andWhere("p.t = '$a'")->getQuery()`,
      `andWhere("p.t = :a503")->setParameter('a503', $a)->getQuery()`,
    ],
    [
      'Doctrine\\ORM\\EntityManager',
      `createQuery("SELECT p FROM P p WHERE p.t LIKE '%$a%'")`,
      `createQuery("SELECT p FROM P p WHERE p.t LIKE :a363")->setParameter('a363', '%' . $a . '%')`,
    ],
    [
      'TYPO3\\CMS\\Core\\Database\\Query\\QueryBuilder',
      `where($q->expr()->eq('title', $a))`,
      `where($q->expr()->eq('title', $q->createNamedParameter($a)))`,
    ],
    ['Doctrine\\DBAL\\Query\\QueryBuilder', `orderBy($a)`, undefined],
    ['Doctrine\\DBAL\\Query\\QueryBuilder', `where("b = '$a'")->getSQL()`, undefined],
    ['Doctrine\\DBAL\\Query\\QueryBuilder', `select(); foreach ($a as $t) $q->orWhere("b = '$t'")`, undefined],
  ])('%s: %s', (className, call, expected) => {
    const code = (written) => `<?php function f(${className} $q) { $a = trim($_GET['a']); $q->${written}; }`;
    expect(fixed('symfony', { 'a.php': code(call) })).toBe(expected && code(expected));
  });
});
