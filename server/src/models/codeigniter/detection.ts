/* What shows an application or a module for CodeIgniter. */
import { hasFile, hasPackage, type ProjectFiles } from '../kit/framework';

const PACKAGES =
  /^codeigniter4?\/(?:framework|codeigniter4|appstarter)$|^codeigniter-|^bcit-ci\/codeigniter$|^pocketarc\/codeigniter$/i;
/** Libraries for all frameworks come with an example or an adapter for this one. */
const INTEGRATION = /(?:^|\/)(?:examples?|samples?|demos?|docs?|integrations?|adapters?|bridges?|third_party)\//i;

const SIGNS: readonly (readonly [path: RegExp, text: RegExp])[] = [
  [/(?:^|\/)(?:controllers|models|core)\/.*\.php$/, /\bextends\s+(?:CI|MX)_(?:Controller|Model)\b/],
  [
    /(?:^|\/)controllers\/.*\.php$/,
    /\bextends\s+(?:MY|REST)_Controller\b|\$this->input->(?:post|get_post)\([^]*\$this->load->view\(/,
  ],
  [/(?:^|\/)core\/MY_Controller\.php$/, /\bextends\b/],
  [/(?:^|\/)config\/config\.php$/, /\$config\[['"](?:permitted_uri_chars|subclass_prefix)['"]\]/],
  [/(?:^|\/)(?:Controllers|Models)\/.*\.php$/, /\b(?:use|extends)\s+\\?CodeIgniter\\/],
  [/(?:^|\/)Controllers\/BaseController\.php$/, /\bCodeIgniter\\/],
  [/(?:^|\/)Config\/Routes\.php$/, /\$routes->(?:get|post|add|group|resource)\(/],
];

export function isUsedBy(project: ProjectFiles): boolean {
  const own = { ...project, paths: project.paths.filter((path) => !INTEGRATION.test(path)) };
  return hasPackage(project, PACKAGES) || SIGNS.some(([path, text]) => hasFile(own, path, text));
}
