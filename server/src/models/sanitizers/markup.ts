/* The names in a policy that let markup run code. */
const URL_ATTRIBUTES = ['href', 'xlink:href', 'src', 'action', 'formaction', 'data', 'poster', 'background'];

export function isScript(element: string): boolean {
  return element === 'script';
}

export function holdsCode(attribute: string): boolean {
  return attribute.startsWith('on') || attribute === 'srcdoc';
}

export function holdsUrl(attribute: string): boolean {
  return URL_ATTRIBUTES.includes(attribute);
}

/** For a sanitizer that does not look at the attribute's value. */
export function isRisky(attribute: string): boolean {
  return holdsCode(attribute) || holdsUrl(attribute);
}

export function runsCode(scheme: string): boolean {
  return scheme === 'javascript' || scheme === 'vbscript';
}

export function admitsScript(setting: string): string {
  return `${setting} admits the script element.`;
}

export function admitsAttribute(setting: string, attribute: string): string {
  return `${setting} admits the attribute ${attribute}, ${holdsUrl(attribute) ? 'whose URL is not checked' : 'which runs code'}.`;
}

export function admitsScheme(setting: string, scheme: string): string {
  return `${setting} admits ${scheme}: URLs.`;
}
