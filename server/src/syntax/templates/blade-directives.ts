/* The PHP for each of Blade's directives. `%` stands for its arguments, and the functions in `Blade\` have models. */

export type Block = 'if' | 'loop' | 'switch';

export interface Directive {
  readonly code: string;
  readonly opens?: Block;
  /** It ends the innermost block of this kind, and means nothing outside one. */
  readonly closes?: Block;
  /** Without arguments, it is this one. */
  readonly bare?: Directive;
}

function each(names: string, directive: Directive): (readonly [string, Directive])[] {
  return names.split(/\s+/).map((name) => [name, directive]);
}

/** Text, such as `@include` in a sentence, if it has no arguments. */
const withArguments = (directive: Directive): Directive => ({ ...directive, bare: { code: '' } });
const statement = (code: string): Directive => withArguments({ code });
const opens = (block: Block, code: string): Directive => withArguments({ code, opens: block });

export const CONDITION: Directive = { code: 'if (\\Blade\\condition(%)) {', opens: 'if' };
export const OTHER_CONDITION: Directive = { code: '} elseif (\\Blade\\condition(%)) {', closes: 'if', opens: 'if' };
export const END_OF_CONDITION: Directive = { code: '}', closes: 'if' };

const CONDITIONS = 'auth guest can cannot canany env production once';
const prefixed = (prefix: string, names: string): string => names.replace(/\w+/g, `${prefix}$&`);

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map([
  ['if', opens('if', 'if (%) {')],
  ['unless', opens('if', 'if (!(%)) {')],
  ['isset', opens('if', 'if (isset(%)) {')],
  [
    'empty',
    {
      code: 'if (empty(%)) {',
      opens: 'if',
      bare: { code: '} if (\\Blade\\condition()) {', closes: 'loop', opens: 'loop' },
    },
  ],
  ['elseif', withArguments({ code: '} elseif (%) {', closes: 'if', opens: 'if' })],
  ['else', { code: '} else {', closes: 'if', opens: 'if' }],
  ...each(`${CONDITIONS} hassection hasstack sectionmissing pushif`, CONDITION),
  ...each(prefixed('else', 'auth guest can cannot canany pushif push'), OTHER_CONDITION),
  ['error', opens('if', 'if (\\Blade\\condition(%)) { $message = \\Blade\\text();')],
  ['session', opens('if', 'if ($value = session(%)) {')],
  ['context', opens('if', 'if ($value = \\Blade\\text(%)) {')],
  ...each(prefixed('end', `if unless isset empty error session context pushif ${CONDITIONS}`), END_OF_CONDITION),

  ...each('foreach forelse', opens('loop', 'foreach (%) {')),
  ['for', opens('loop', 'for (%) {')],
  ['while', opens('loop', 'while (%) {')],
  ...each('endforeach endforelse endfor endwhile', { code: '}', closes: 'loop' }),
  ['break', { code: 'if (%) break;', bare: { code: 'break;' } }],
  ['continue', { code: 'if (%) continue;', bare: { code: 'continue;' } }],
  ['switch', opens('switch', 'switch (%) {')],
  ['case', statement('case (%):')],
  ['default', { code: 'default:' }],
  ['endswitch', { code: '}', closes: 'switch' }],

  ['php', statement('%;')],
  ['unset', statement('unset(%);')],
  ['inject', statement('\\Blade\\inject(%);')],
  ['props', statement('\\Blade\\props(%);')],
  ...each('include includeif includefirst', statement('\\Blade\\view(get_defined_vars(), %);')),
  ...each('includewhen includeunless', statement('\\Blade\\viewWhen(get_defined_vars(), %);')),
  ['includeisolated', statement('\\Blade\\view([], %);')],
  ...each('component componentfirst', statement('$__component = \\Blade\\view([], %);')),
  ['slot', statement('\\Blade\\slot($__component, %);')],
  ['each', statement('\\Blade\\each(%);')],
  ...each('section yield', statement('echo \\Blade\\section(%);')),
  ...each('push prepend', statement('echo \\Blade\\push(%);')),

  ['json', statement('echo json_encode(%, JSON_HEX_TAG | JSON_HEX_APOS | JSON_HEX_AMP | JSON_HEX_QUOT);')],
  ['js', statement('echo \\Blade\\js(%);')],
  ['lang', statement('echo \\Blade\\trans(%);')],
  ['choice', statement('echo \\Blade\\trans_choice(%);')],
  ['method', statement(`echo '<input value="', %, '">';`)],
  ['class', statement(`echo 'class="', \\Blade\\toCssClasses(%), '"';`)],
  ['style', statement(`echo 'style="', \\Blade\\toCssClasses(%), '"';`)],
  ...each(
    'bool checked selected disabled readonly required dd dump vite fonts stack aware fragment pushonce prependonce',
    statement('echo \\Blade\\text(%);'),
  ),
  ...each(
    `csrf parent show stop append overwrite vitereactrefresh ${prefixed('end', 'section push prepend pushonce prependonce slot component componentfirst fragment lang')}`,
    { code: '' },
  ),
]);
