// A rule against `$$name`, with a fix that at least makes it stand out.
const RULE = 'DollarDollar';

/** @type {import('phaint/plugin').Plugin} */
module.exports = () => ({
  rules: { [RULE]: { severity: 'low', cwe: 914, description: 'A variable whose name is computed' } },
  onExpression: {
    dynamicVariable(expression, fn) {
      const text = fn.textOf(expression);
      if (text.startsWith('$$'))
        fn.file.report(RULE, fn.spanOf(expression), `${text} reads like a slip of the finger.`);
    },
  },
  fixes: {
    [RULE]: ({ span }, text) => ({
      title: 'Put the name in braces',
      edits: [{ span, text: `\${${text.slice(span.start + 1, span.end)}}` }],
    }),
  },
});
