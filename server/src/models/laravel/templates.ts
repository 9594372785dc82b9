/* From the name of a view to its template. */
import {
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  Kind,
  shapeOf,
  stringsOf,
  withHidden,
  type Call,
  type Value,
} from '../../plugin';

export const VIEW = 'Illuminate\\View\\View';

/** A package's view, `name::view`, lies in a folder that its provider chooses, unless the application replaces it. */
export function endingsOf(name: string): string[] {
  const [view = '', namespace] = name.replaceAll('.', '/').split('::').reverse();
  const folders = namespace === undefined ? ['resources/views/'] : [`views/vendor/${namespace}/`];
  return [
    ...[...folders, 'views/', 'Views/'].flatMap((folder) => [`${folder}${view}.blade.php`, `${folder}${view}.php`]),
    `${view}.blade.php`,
  ];
}

/** One name, or a list of them. */
export function namesIn(value: Value): string[] {
  return [...stringsOf(value), ...stringsOf(elementsOf(value))];
}

export function renderView(call: Call, names: Value, data: Value): void {
  for (const name of namesIn(names)) call.render(endingsOf(name), isDefinite(data) ? data : EMPTY_ARRAY);
}

/** A view is taken to be shown as soon as it is made, and again with whatever is added to it. */
export function viewOf(call: Call, name: Value, data: Value): Value {
  // Dots become slashes, so input that follows a folder's name cannot leave that folder.
  if (name.text === undefined) call.check(call.args.indexOf(name), Kind.Path, name);
  call.runsByName(name);
  // `{{ }}` prints an `Htmlable` as it is, and a template does not know the classes of its variables.
  for (const value of shapeOf(data).known.values()) call.invokeMagic(value, 'toHtml');
  renderView(call, name, data);
  return withHidden(call.instance(VIEW), 'view', name);
}
