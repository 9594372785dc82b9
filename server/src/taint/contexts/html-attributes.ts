/* What a browser, or a library in the page, makes of an attribute's value. */
import { Context } from './context';
import { contextsOfContent, pastStart, type Content, type Element } from './html-places';
import { endsInNavigation } from './html-scripts';
import { contextAfter } from './scanner';
import { ADDRESS } from './url';

const ELEMENTS = new Map<string, Element>([
  ...(['script', 'style', 'link', 'base'] as const).map((name) => [name, name] as const),
  ...['frame', 'iframe', 'embed', 'object'].map((name) => [name, 'frame'] as const),
  ...['textarea', 'title', 'xmp'].map((name) => [name, 'raw'] as const),
]);

export function elementNamed(name: string): Element {
  return ELEMENTS.get(name) ?? 'plain';
}

/** The attributes whose value is run as JavaScript, after its entities are decoded. */
const EVALUATED = new RegExp(
  `^(?:${[
    /on(?!line$)[a-z]{3,}$/,
    // Alpine and Vue
    /[@:][a-z[]/,
    /x-(?:data|init|show|bind|on|text|html|model|modelable|for|effect|if|id|intersect|trap|resize|mask:dynamic)\b(?!-)/,
    /v-[a-z]/,
    // Livewire takes any other name for an event.
    /wire:(?!key$|model|id$|target|loading|dirty|confirm|navigate|current|ignore|offline|transition|stream|ref$|sort\w*[.:]|snapshot|effects|initial-data|name$)/,
    // htmx
    /(?:data-)?hx-(?:on\b|vars$)/,
    // AngularJS only interpolates these.
    /(?:data-)?ng-(?!app$|controller$|src|href$|attr-|form$|list$|messages?$|switch-when|bind-template$|transclude|csp$|jq$)/,
    // Knockout
    /data-bind$/,
  ]
    .map(({ source }) => source)
    .join('|')})`,
);

export function contentOf(attribute: string, element: Element): Content {
  if (EVALUATED.test(attribute)) return 'code';
  switch (attribute) {
    case 'href':
    case 'xlink:href':
    case 'ng-href':
      return element === 'script' || element === 'base' ? 'source' : element === 'link' ? 'text' : 'url';
    case 'action':
    case 'formaction':
      return 'url';
    case 'src':
    case 'data':
      return element === 'frame' ? 'url' : element === 'script' && attribute === 'src' ? 'source' : 'text';
    case 'srcdoc':
      return element === 'frame' ? 'document' : 'text';
    case 'content':
      return 'meta';
    default:
      return attribute === 'style' ? 'css' : 'text';
  }
}

const REFRESH = /^[\s\d.]*[;,]\s*url\s*=\s*/i;

/** For a text that does not end the value. */
export function contentAfter(content: Content, text: string): Content {
  if (content === 'text' || content === 'css' || text.trim() === '') return content;
  switch (content) {
    case 'link code':
    case 'document':
      return content;
    case 'url':
      return /^\s*javascript:/i.test(text) ? 'link code' : 'text';
    case 'meta': {
      const start = REFRESH.exec(text)?.[0];
      if (start !== undefined) return contentAfter('refresh', text.slice(start.length));
      return /^[\s\d.]*$/.test(text) ? content : 'text';
    }
    case 'refresh':
    case 'refresh host': {
      const next = contextAfter(ADDRESS, contextsOfContent(content), text);
      return next & Context.UrlStart ? 'refresh' : next & Context.UrlHost ? 'refresh host' : 'text';
    }
    case 'source':
    case 'host':
    case 'slash': {
      const next = contextAfter(ADDRESS, contextsOfContent(content), text);
      return next & Context.UrlHost ? 'host' : next & Context.UrlSlash ? 'slash' : 'text';
    }
    default:
      return inHandlerAfter(content, text);
  }
}

function inHandlerAfter(content: Content, written: string): Content {
  const text = written.includes('&') ? written.replaceAll('&quot;', '"').replace(/&#0?39;|&apos;/g, "'") : written;
  const isTarget = (end: number): boolean =>
    endsInNavigation(text, end) || (content === 'target' && text.slice(0, end).trim() === '');
  let open = pastStart(content);
  for (const { 0: token, index } of /["']/.test(text) ? text.matchAll(/\\.|["']/g) : []) {
    if (token === open) open = 'code';
    else if (open === 'code' && (token === '"' || token === "'"))
      open = index === text.length - 1 && isTarget(index) ? `target${token}` : token;
  }
  return open === 'code' && isTarget(text.length) ? 'target' : open;
}
