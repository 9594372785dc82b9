/* The values of literals, from how they are written. */

const ESCAPE = /\\(?:([nrtvef\\$"`])|([0-7]{1,3})|x([0-9a-fA-F]{1,2})|u\{([0-9a-fA-F]+)\})/g;
const CONTROL: Record<string, string> = { n: '\n', r: '\r', t: '\t', v: '\v', e: '\x1b', f: '\f' };

export function singleQuotedValue(body: string): string {
  return body.includes('\\') ? body.replace(/\\([\\'])/g, '$1') : body;
}

/** `quote` is the string's own delimiter, the only one that a backslash escapes. */
export function interpolatedValue(body: string, quote: string): string {
  if (!body.includes('\\')) return body;
  return body.replace(ESCAPE, (whole, simple?: string, octal?: string, hex?: string, unicode?: string) => {
    if (simple === '"' || simple === '`') return simple === quote ? simple : whole;
    if (simple) return CONTROL[simple] ?? simple;
    if (octal) return String.fromCharCode(parseInt(octal, 8) & 0xff);
    const code = parseInt(hex ?? unicode ?? '', 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export function numberValue(text: string): number {
  const digits = text.replaceAll('_', '');
  return /^0\d+$/.test(digits) ? parseInt(digits, 8) : Number(digits);
}
