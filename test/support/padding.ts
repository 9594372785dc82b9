/* Makes code larger without changing what it does, or the line on which any of it stands. */
import { templateLanguageOf } from '../../server/src/syntax/languages';
import { parse } from '../../server/src/syntax/parser/parse';

const CALLS = ' usleep(0);'.repeat(40);
const METHODS = 25;
const FUNCTIONS = ['function', 'method', 'closure', 'propertyhook'];
const CLASSES = ['class', 'trait', 'enum'];

function nodesIn(tree, nodes = new Set()) {
  if (typeof tree !== 'object' || tree === null || nodes.has(tree)) return nodes;
  nodes.add(tree);
  for (const child of Object.values(tree)) nodesIn(child, nodes);
  return nodes;
}

/** Adds calls at the start of each function's body, and methods at the end of each class. Templates stay as they are. */
export function padded(files) {
  // No two classes share a name, or one would override the other's methods and two traits would collide.
  let count = 0;
  const methods = () => Array.from({ length: METHODS }, () => ` function spare${count++}() {}`).join('');
  const pad = (text) =>
    [...nodesIn(parse(text).statements)]
      .flatMap(({ kind, body, end }) => {
        if (FUNCTIONS.includes(kind) && text[body?.start] === '{') return [{ at: body.start + 1, added: CALLS }];
        return CLASSES.includes(kind) && text[end - 1] === '}' ? [{ at: end - 1, added: methods() }] : [];
      })
      .sort((a, b) => b.at - a.at)
      .reduce((code, { at, added }) => code.slice(0, at) + added + code.slice(at), text);
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      templateLanguageOf(path, text) !== undefined || path.endsWith('.json') ? text : pad(text),
    ]),
  );
}
