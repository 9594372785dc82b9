import { isUtf8 } from 'node:buffer';

/** Reads bytes as an editor would. Returns undefined if they are not text. */
export function decode(bytes: Buffer): string | undefined {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const body = bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
  // PHP's syntax is ASCII, so any single-byte code page gives the same analysis and the same columns.
  const text = isUtf8(body) ? body.toString('utf8') : body.toString('latin1');
  return text.slice(0, 1000).includes('\0') && !/^(?:#!.*\s)?\s*<\?/.test(text) ? undefined : text;
}

/** By the byte order mark or, without one, by the zeros around the first two characters. */
function utf16Order([first, second, third, fourth]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? undefined : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first && third && second === 0 && fourth === 0) return 'utf-16le';
  return second && fourth && first === 0 && third === 0 ? 'utf-16be' : undefined;
}

/** A text in the encoding of `original`, with its byte order mark if it has one. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const wide = utf16Order(original);
  if (wide) {
    const hasMark = [0xfffe, 0xfeff].includes(original.readUInt16BE());
    const bytes = Buffer.from(hasMark ? `\ufeff${text}` : text, 'utf16le');
    return wide === 'utf-16be' ? bytes.swap16() : bytes;
  }
  const mark = original.subarray(0, original.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
  return Buffer.concat([mark, Buffer.from(text, isUtf8(original.subarray(mark.length)) ? 'utf8' : 'latin1')]);
}
