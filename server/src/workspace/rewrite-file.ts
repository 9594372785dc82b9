/* Replaces a file's text, and keeps its encoding, mode and owner. */
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { decode, encodeLike } from './decode';

/** The file's bytes as they are, and as they would be with the new text. Throws if anything else would change too. */
export function changedBytes(file: string, before: string, after: string): { before: Buffer; after: Buffer } {
  const bytes = readFileSync(file);
  if (decode(bytes) !== before) throw new Error('it has changed since it was read');
  const encoded = encodeLike(bytes, after);
  if (!encodeLike(bytes, before).equals(bytes) || decode(encoded) !== after)
    throw new Error('its encoding cannot be kept');
  return { before: bytes, after: encoded };
}

/** The file has either its old or its new contents at every moment. Throws, with the file unchanged, if it cannot. */
export function replaceFile(file: string, bytes: Buffer): void {
  const target = realpathSync(file);
  // Renaming would get past a file's own protection.
  accessSync(target, constants.W_OK);
  const { mode, uid, gid } = statSync(target);
  const temporary = path.join(path.dirname(target), `.phaint-${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = openSync(temporary, 'wx', 0o600);
  try {
    try {
      writeFileSync(descriptor, bytes);
      const own = fstatSync(descriptor);
      if (own.uid !== uid || own.gid !== gid) fchownSync(descriptor, uid, gid);
      fchmodSync(descriptor, mode & 0o7777);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
