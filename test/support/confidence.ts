/* PHP of each confidence. Tests take it from here, so that a change of the grading needs no change to them. */

/** Expressions whose value is dangerous as HTML, with that confidence, in any function of a project that has `SETUP`. */
export const INPUT = { high: "$_GET['high']", medium: 'Shared::$medium', low: 'Shared::$low' };

/** Files without findings of their own. Each expression above has one read of the request behind it. */
export const SETUP = {
  'setup.php': `<?php
class Shared { public static $medium; public static $low; }
function fill() { Shared::$medium = $_GET['medium']; Shared::$low = $_SERVER['HTTP_HOST']; }`,
};

/** A function with one statement on each line, from line 2. */
export const page = (...lines) => `<?php function page() {\n${lines.join('\n')}\n}`;

/** `a.php` has one finding of each confidence that is named, from line 2. */
export const graded = (...grades) => ({ ...SETUP, 'a.php': page(...grades.map((grade) => `echo ${INPUT[grade]};`)) });
