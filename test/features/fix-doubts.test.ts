/* What Fix All and the command apply, and the reasons that they give for the rest. */
import { describe, expect, test } from 'vitest';
import { fixAll } from '../../server/src/features/fixes/fix-all';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse, filesOf } from '../support/check';

function fixAllIn(fixture, ...frameworks) {
  const { codebase, findings } = analyse(filesOf(fixture), { frameworks });
  expect(findings).not.toEqual([]);
  const { files, declined } = fixAll(codebase, {
    settings: DEFAULTS,
    findings,
    isSelected: () => true,
    isThorough: true,
  });
  return {
    code: [...files.values()].map(({ after }) => after).join(),
    reasons: declined.map(({ reason }) => reason).join(),
  };
}

const applies =
  (...frameworks) =>
  (fixture, written) =>
    expect(fixAllIn(fixture, ...frameworks)).toEqual({ code: expect.stringContaining(written), reasons: '' });
const declines =
  (...frameworks) =>
  (fixture, reason) =>
    expect(fixAllIn(fixture, ...frameworks)).toEqual({ code: '', reasons: expect.stringContaining(reason) });

describe('plain PHP', () => {
  test.each([
    [`$p = $_GET['p'] ?? null; echo "Page $p";`, 'htmlspecialchars((string) $p, ENT_QUOTES)'],
    [
      `$t = '<hr>'; echo $t; $t = trim($_GET['a']); echo $t;`,
      "echo $t; $t = trim($_GET['a']); echo htmlspecialchars($t,",
    ],
    [
      `function get($k, $d) { return $_GET[$k] ?? $d; } echo get('a', 'none'), get('b', '');`,
      `(string) get('a', 'none')`,
    ],
    [`foreach ($_POST as $k => $v) echo "<li>$k: $v</li>";`, 'htmlspecialchars((string) $k'],
    [`$_GET['b'] = '<hr>'; echo $_GET['a'];`, 'htmlspecialchars('],
    [`echo '<a href="/in?back=' . $_SERVER['REQUEST_URI'] . '">';`, 'htmlspecialchars('],
    [`echo "<a title='" . htmlspecialchars($_GET['a'], ENT_COMPAT) . "'>";`, `($_GET['a'], ENT_QUOTES)`],
    [`$my = new mysqli(); $r = $my->query("SELECT 1 WHERE a = '$_GET[a]'");`, 'real_escape_string('],
    [
      `function f(PDO $db) { $q = "SELECT 1"; if ($_GET) $q .= " WHERE a = '$_GET[a]'"; if (g()) $db->query($q); }`,
      '$db->quote(',
    ],
    [`$q = "SELECT 1 WHERE id = $_GET[id]"; $r = mysqli_query($link, $q);`, 'mysqli_real_escape_string($link, '],
    [`$db = new PDO(''); $db->query("SELECT 1 LIMIT 0, $_GET[n]");`, '(int) '],
    [`$db = new PDO(''); $db->query("SELECT 1 WHERE d > DATE '$_GET[a]'");`, 'DATE " . $db->quote('],
    [`$db = new PDO(''); $r = $db->query("SELECT 1 WHERE a = '$_GET[a]'"); g($db->errorInfo());`, '$db->quote('],
    [`exit($_GET['a']);`, 'htmlspecialchars('],
  ])('fixes %s', applies());

  test.each([
    [`$t = $_GET['a'] ?? "Don't"; echo $t;`, 'own text'],
    [`$t = substr($_GET['a'], 0, 9); echo $t;`, 'substr()'],
    [`$_GET = array_map('addslashes', $_GET); echo $_GET['a'];`, 'index.php changes $_GET'],
    [`$t = $_GET['a']; include 'b.php'; echo $t;\n-- b.php\n<?php if (g()) $t = '<hr>';`, 'other code can change'],
    [`function f() { global $t; if (g()) $t = '<hr>'; } $t = $_GET['a']; f(); echo $t;`, 'other code can change'],
    [`function show($t) { echo $t; } array_map('show', [$_GET['a']]);`, 'callers are not all known'],
    [`header('Content-Type: text/html; charset=ISO-8859-1'); echo $_GET['a'];`, 'another encoding'],
    [`echo '{"name": "' . $_GET['a'] . '"}';`, 'not read as HTML'],
    [`echo @"<b>$_GET[a]</b>";`, 'the @'],
    [`namespace A; function htmlspecialchars($t) { return ''; } echo $_GET['a'];`, 'another function'],
    [`$h = "<b>$_GET[a]</b>"; echo $h; mail('a', 'b', $h);`, 'passed to mail()'],
    [`echo htmlspecialchars(htmlspecialchars($_GET['a']));`, 'may rely on the escaper'],
    [`echo '<a title="' . addslashes($_GET['a']) . '">';`, 'addslashes()'],
    [`echo "<a title=$_GET[a]>";`, 'between quotes'],
    [`echo "<script>f($_GET[a])</script>";`, 'meant as JavaScript'],
    [`readfile('files/' . $_GET['a']);`, 'folders'],
    [`preg_match("/$_GET[a]/", '');`, 'pattern'],
    [`system('ls ' . trim($_GET['a']));`, 'empty argument'],
    [`$db = new PDO(''); $db->query("SELECT 1 LIMIT $_GET[n]");`, 'second number'],
    [`$db = new PDO(''); $db->query("SELECT 1 WHERE a > $_GET[n]");`, 'compare differently'],
    [`$db = g() ? new PDO('') : false; $w = "WHERE a = '$_GET[a]'"; if ($db) $db->query("SELECT 1 $w");`, 'connection'],
    [`$q = "SELECT '$_GET[a]'"; mysql_connect(); mysql_query($q);`, 'connection'],
    [`function t() { echo $_GET['a']; } t(); ob_start(); t(); mail('a', 'b', ob_get_clean());`, 'a buffer'],
    [
      `function show_a($t) { echo "<p>$t", strlen($t); } $f = 'show_' . g(); $f('<b>'); show_a($_GET['a']);`,
      'strlen()',
    ],
    [`echo $_COOKIE['m']; setcookie('m', '<b>Saved</b>');`, 'own text'],
    [`echo "<script>r = /'$_GET[a]'/</script>";`, 'those of a string'],
    [`system("ls ~$_GET[a]/www");`, 'home folder'],
    [`pg_query("SELECT 1 WHERE a = \\"$_GET[a]\\"");`, 'name a column'],
  ])('leaves %s', declines());
});

describe('Laravel', () => {
  const view = (data, template = '{!! $a !!}') => `${data}\n-- resources/views/v.blade.php\n${template}`;

  test.each([
    [view(`view('v', ['a' => request('a')]);`), '{{ $a }}'],
    [`function f() { return response('<b>' . request('a') . '</b>'); }`, ' e((string) request'],
    [`echo '<p>' . $_POST['name'];`, 'htmlspecialchars('],
    [`echo '<p>' . $_POST['name']; require 'bootstrap.php'; view('v');`, 'htmlspecialchars('],
  ])('fixes %s', applies('laravel'));

  test.each([
    [view(`view('v', ['a' => request('a')]); view('v', ['a' => '<hr>']);`), 'own text'],
    [view(`view('v', ['a' => request('a')]); view('v', $data);`), "template's variable"],
    [view(`view('v', ['a' => request('a')]); view(g(), ['a' => '<hr>']);`), "template's variable"],
    [`function f() { return response($_GET['list']); }`, 'other than a string'],
  ])('leaves %s', declines('laravel'));
});

describe('WordPress', () => {
  test.each([
    [`/* Plugin Name: A */ echo $_GET['a'];`, 'htmlspecialchars('],
    [`function add_action() {} function f() { echo $_GET['a']; } add_action('init', 'f');`, 'htmlspecialchars('],
    [`wp_head(); echo $_GET['a'];\n-- wp-includes/head.php\n<?php function wp_head() {}`, 'esc_html('],
    [`function f() { echo $_GET['a']; if (defined('ABSPATH')) wp_footer(); }`, 'htmlspecialchars('],
    [`defined('ABSPATH') || exit; echo $_GET['a'];`, 'esc_html('],
    [`function f() { echo $_GET['a']; } add_action('init', 'f');`, 'esc_html('],
    [`echo $_GET['a']; require '../wp-load.php'; wp_head();`, 'htmlspecialchars('],
    [`global $wpdb; $wpdb->query("DELETE FROM $wpdb->posts WHERE id = $_GET[id]");`, '$wpdb->prepare('],
    [`global $wpdb; $wpdb->query('DELETE FROM t WHERE ' . g() . " AND id = $_GET[id]");`, `" AND id = '$_GET[id]'"`],
  ])('fixes %s', applies('wordpress'));

  test.each([[`wp_head(); echo '<a href="' . $_GET['a'] . '">';`, 'relative link']])(
    'leaves %s',
    declines('wordpress'),
  );
});
