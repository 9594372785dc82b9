/* From a template's name to its file. */
import { elementsOf, hiddenPart, shapeOf, stringsOf, Type, withPart, type Call, type Value } from '../../plugin';
import { forTemplate } from '../symfony/request';

/** Loaders are configured outside the code, so the usual folders are tried before any file that ends that way. */
function endingsOf(name: string): string[] {
  // `_self` is an absolute path, and the longest end of it that exists is the file.
  if (name.startsWith('/')) return name.split('/').map((_, index, parts) => parts.slice(index).join('/'));
  const [, space, bundle, rest = ''] = /^(?:@!?([^/]+)\/|(\w*):)?([^]*)/.exec(name) ?? [];
  const path = rest.replaceAll(':', '/').replace(/^\/+/, '');
  const owner = space === undefined ? bundle : `${space}Bundle`;
  const folders = owner ? [`bundles/${owner}`, `${owner}/Resources/views`, `${owner}/templates`, space ?? owner] : [];
  return [...[...folders, 'templates', 'views'].map((folder) => `${folder}/${path}`), path];
}

/** Many loaders add the extension, and Laravel's has dots for slashes. */
function filesNamed(name: string): string[] {
  if (name.endsWith('.twig')) return [name];
  if (/\.(?:html?|tpl)$/.test(name)) return [`${name}.twig`, name];
  const dotted = name.replace(/^.*::/, '').replaceAll('.', '/');
  return [...new Set([name, dotted])].flatMap((each) => [`${each}.twig`, `${each}.html.twig`]);
}

/** `template` is a name, a list of names, or a loaded template. */
export function render(call: Call, template: Value, variables: Value): void {
  const given = hiddenPart(template, 'template') ?? template;
  call.runsByName(given);
  const names = given.type === Type.Array ? elementsOf(given) : given;
  const passed = [...shapeOf(variables).known].reduce((all, [key, value]) => {
    const seen = forTemplate(call, value);
    return seen === value ? all : withPart(all, key, seen);
  }, variables);
  for (const name of stringsOf(names)) call.render(filesNamed(name).flatMap(endingsOf), passed);
}
