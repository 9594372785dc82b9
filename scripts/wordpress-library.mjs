// Writes what each of WordPress's functions returns, and which arguments are in that, as Phaint's analysis of core finds it.
// Usage: npm run wordpress-library, which bundles this script with the engine.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Type } from '../server/src/syntax/types';
import { Context } from '../server/src/taint/contexts/context';
import { Kind } from '../server/src/taint/domain/kinds';
import { createCodebase } from '../server/src/workspace/frameworks';
import { corpus } from './corpus.mjs';

/** @typedef {import('../server/src/symbols/declarations').FunctionSymbol} FunctionSymbol */
/** @typedef {import('../server/src/taint/domain/taint').Taints} Taints */

const TABLE = 'server/src/models/wordpress/library.json';
const BUNDLED = /^wp-includes\/(?:ID3|IXR|PHPMailer|Requests|SimplePie|Text|\w+_compat|php-compat)\//;
/** Plugins cannot call these: the code of blocks, handlers of requests, and stand-ins for PHP's own functions. */
const NO_API = /\/(?:blocks|block-supports)\/|\/(?:ajax-actions|compat|noop)\.php$/;
/** The classes that plugins use most. None of them keeps a text only to hand it back, which the table could not say. */
const CLASSES =
  `wpdb WP WP_Query WP_User_Query WP_Term_Query WP_Comment_Query WP_Meta_Query WP_Tax_Query WP_Date_Query WP_User
  WP_Roles WP_Role WP_Theme WP_Screen WP_Rewrite WP_Locale WP_Admin_Bar WP_List_Table WP_Widget WP_Http WP_Filesystem_Base
  WP_Image_Editor WP_REST_Request WP_REST_Controller WP_Session_Tokens WP_Embed WP_oEmbed WP_Dependencies`.split(/\s+/);

const TYPE_NAMES = /** @type {const} */ ([
  [Type.Null, 'null'],
  [Type.Bool, 'bool'],
  [Type.Int, 'int'],
  [Type.Float, 'float'],
  [Type.String, 'string'],
  [Type.Array, 'array'],
]);

/**
 * The documented type, if it says something.
 * @param {FunctionSymbol} fn
 */
function resultOf({ signature: { returns } }) {
  const { bits = Type.Any, classes = [] } = returns.type ?? returns.docType ?? {};
  const named = classes.filter((name) => /^(?:WP|wpdb|stdClass)/.test(name));
  if (bits === Type.Any || (bits & Type.Object && (named.length === 0 || named.length < classes.length))) return '';
  return [...TYPE_NAMES.flatMap(([bit, name]) => (bits & bit ? [name] : [])), ...new Set(named)].join('|');
}

/**
 * How a parameter is in the result, in the words that `models/wordpress/library.ts` reads.
 * @param {Taints} taints
 */
function flowOf(taints) {
  /** @type {(context: Context, kind: Kind) => boolean} */
  const harms = (context, kind) =>
    taints.some(({ kinds, escaped, contexts }) => (kinds | escaped) & kind && contexts.dangerousIn & context);
  if (harms(Context.HtmlText, Kind.Html))
    return taints.some(({ contexts }) => contexts.landsIn(Context.UrlStart) & Context.UrlStart) ? 'raw' : 'inside';
  if (harms(Context.DoubleQuotedAttribute, Kind.Html)) return 'markup';
  return harms(Context.UrlScheme, Kind.Html) ? 'escaped' : 'word';
}

/**
 * Whether they come from single items of an array of options.
 * @param {Taints} taints
 */
function areItems(taints) {
  return taints.every(({ origin }) => /^[\w-]+$/.test(origin.steps[0] ?? ''));
}

const root = corpus('wordpress');
const codebase = createCodebase({ frameworks: ['wordpress'] });
for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' }).sort())
  if (/^wp-(?:includes|admin\/includes)\/.*\.php$/.test(file))
    codebase.setFile(file, readFileSync(path.join(root, file), 'utf8'), BUNDLED.test(file) ? 'dependency' : 'own');
codebase.settle();

/**
 * As in `name,name=raw,name=markup partly:type`.
 * @param {FunctionSymbol} fn
 */
function describe(fn) {
  const result = resultOf(fn);
  const holdsText = result === '' || /string|array|stdClass/.test(result);
  const returned = holdsText ? codebase.tracer.values.behaviourOf(fn).returned : [];
  const parameters = fn.signature.parameters.map(({ name, byReference, variadic }, position) => {
    const taints = returned.filter(({ origin }) => origin.position === position);
    const worst = taints.filter((taint) => flowOf([taint]) === flowOf(taints));
    const passed = taints.length > 0 ? `=${flowOf(taints)}${areItems(worst) ? ' partly' : ''}` : '';
    return `${byReference ? '&' : ''}${variadic ? '...' : ''}${name}${passed}`;
  });
  return `${parameters.join()}:${result}`;
}

/** @param {FunctionSymbol} fn */
function isForPlugins({ path: file, signature: { kind, name, className = '', isPublic, isSealed } }) {
  if (kind === 'function') return !NO_API.test(file);
  return kind === 'method' && CLASSES.includes(className) && !name.startsWith('__') && (isPublic || !isSealed);
}

const entries = codebase
  .ownFunctions()
  .filter(isForPlugins)
  .map((fn) => [[fn.signature.className ?? [], fn.signature.name].flat().join('::').toLowerCase(), describe(fn)])
  .filter(([, description]) => description !== ':')
  .sort(([a = ''], [b = '']) => (a < b ? -1 : 1));
writeFileSync(TABLE, `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
