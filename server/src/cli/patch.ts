/* A unified diff of two files' bytes, so that `git apply` and `patch` take it in any encoding. */
import { structuredPatch } from 'diff';

const CONTEXT_LINES = 3;

export function patchOf(file: string, before: Buffer, after: Buffer): Buffer {
  // In Latin-1, each byte is one character.
  const [old, changed] = [before.toString('latin1'), after.toString('latin1')];
  const { hunks } = structuredPatch('', '', old, changed, undefined, undefined, { context: CONTEXT_LINES });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines: body }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...body,
  ]);
  const header = `--- ${quoted(`a/${file}`)}\n+++ ${quoted(`b/${file}`)}\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(`${lines.join('\n')}\n`, 'latin1')]);
}

/** As git writes a name. A tab ends one that has spaces. */
function quoted(name: string): string {
  const escaped = name.replace(
    /["\\]|[^ -~\x80-\uffff]/g,
    (each) => `\\${each.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return escaped === name ? name + (name.includes(' ') ? '\t' : '') : `"${escaped}"`;
}
