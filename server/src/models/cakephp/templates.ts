/* Where CakePHP looks for a template. Version 2 has them in `View`, version 3 in `src/Template`, and later ones in `templates`. */
import { constant, joinAll, NOTHING, someTaint, stringsOf, type Call, type Value } from '../../plugin';
import { splitPlugin, underscored } from './names';

/** A kind of template, by its folders in versions 2, 3 and later. */
type Folders = readonly [string, string, string];

export const ELEMENTS: Folders = ['Elements', 'Element', 'element'];
export const FLASHES: Folders = ['Elements/Flash', 'Element/Flash', 'element/flash'];
export const LAYOUTS: Folders = ['Layouts', 'Layout', 'layout'];
export const MAILS: Folders = ['Emails/html', 'Email/html', 'email/html'];
export const cellFolders = (name: string): Folders => ['Cell', `Cell/${name}`, `cell/${name}`];

const LAYOUT = 'layout of the page';

/** What lies under `webroot` is requested directly. */
export const TEMPLATE_FILE = /\.ctp$|^(?!.*\bwebroot\/)(?:.*\/)?templates\/.+\.php$/;

/** The nearest file is taken, so those of prefixes and themes are found too. */
export function endingsIn([legacy, third, modern]: Folders, written: string): string[] {
  const [plugin, name] = splitPlugin(written.replace(/^\//, ''));
  const files = [`${modern}/${name}.php`, `${third}/${name}.ctp`, `${legacy}/${name}.ctp`];
  const roots = ['templates', 'src/Template', 'View'];
  const ofPlugin =
    plugin === undefined ? [] : files.map((file, at) => `${plugin.replace(/^.*\//, '')}/${roots[at]}/${file}`);
  return [...ofPlugin, ...files];
}

/** `folder` is the controller's, with its prefix. A name that starts with a slash or with `../` leaves it. */
export function viewEndings(folder: string, written: string): string[] {
  const [, name] = splitPlugin(written.replace(/\.ctp$/, ''));
  const inside = `${folder}/${name.includes('/') ? name : underscored(name)}`;
  const paths = /^(?:\.\.)?\//.test(name)
    ? [name.replace(/^[./]+/, '')]
    : name.includes('/')
      ? [inside, name]
      : [inside];
  const exact = paths.flatMap((path) => [`templates/${path}.php`, `Template/${path}.ctp`]);
  return [...exact, ...paths.map((path) => `${path}.ctp`)];
}

/** Renders a controller's view, and the file by which an application or a theme replaces that of a plugin. */
export function renderView(call: Call, controller: string, name: string, variables: Value): void {
  const [, plugin, path = controller] = /^(.+?)\\Controller\\(.+)$/.exec(controller) ?? [];
  const declared = call.declaredValue(call.instance(controller), 'viewPath');
  const [folder = path.replace(/Controller$/, '').replaceAll('\\', '/')] = stringsOf(declared ?? NOTHING);
  const endings = viewEndings(folder, name);
  const isModern = plugin !== undefined;
  call.render(isModern ? endings.filter((each) => /^[tT]emplates?\//.test(each)) : endings, variables);
  if (!isModern || plugin === 'App') return;
  const root = plugin.replaceAll('\\', '/');
  const replaced = endings.flatMap((each) => {
    const [, own, file] = /^(templates|Template)\/(.*)$/.exec(each) ?? [];
    return own === undefined ? [] : `${own === 'templates' ? 'plugin' : 'Plugin'}/${root}/${file}`;
  });
  call.render(replaced, variables);
}

/** `folder` is that of the views that it is for. Without one it may be any page's. */
export function offerLayout(call: Call, name: Value, folder = ''): void {
  if (stringsOf(name).length > 0) call.define(`layouts of ${folder}`, joinAll(stringsOf(name).map(constant)));
}

/** The layout of the page that the calling function makes. */
export function chooseLayout(call: Call, name: Value): void {
  call.remember(LAYOUT, joinAll(stringsOf(name).map(constant)));
}

/** Renders the chosen layout, or else those that are offered under any of `folders`. */
export function renderLayouts(call: Call, variables: Value, folders: readonly string[]): void {
  if (!someTaint(variables)) return;
  const chosen = stringsOf(call.remembered(LAYOUT));
  const offered = ['', ...folders].flatMap((folder) => stringsOf(call.constant(`layouts of ${folder}`)));
  for (const name of new Set(chosen.length > 0 ? chosen : ['default', ...offered]))
    call.render(endingsIn(LAYOUTS, name), variables);
}
