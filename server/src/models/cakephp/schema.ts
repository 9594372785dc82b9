/* The columns that version 2's schema files and the migrations of later versions declare. */
import { merged, type Column, type Schema } from '../sql/schema';

export const SCHEMA_FILE = /(?:^|\/)[cC]onfig\/(?:Schema|Migrations)\/[^/]+\.php$/;

const TABLE = /(?:public|var)\s+\$(\w+)\s*=|->table\(\s*['"](\w+)['"]/;
const COLUMN =
  /['"](\w+)['"]\s*=>\s*(?:array\s*\(|\[)\s*['"]type['"]\s*=>\s*['"](\w+)|(?:add|change)Column\(\s*['"](\w+)['"]\s*,\s*['"](\w+)/g;
const NO_TEXT = /^(?:\w*integer|float|double|decimal|boolean|date|datetime|time|timestamp|year|enum|uuid|binaryuuid)$/;

export function schemaIn(texts: Readonly<Record<string, string>>): Schema {
  const tables = new Map<string, Column[]>();
  for (const [path, text] of Object.entries(texts)) {
    const pieces = SCHEMA_FILE.test(path) ? text.split(TABLE) : [];
    for (let at = 1; at < pieces.length; at += 3) {
      const table = (pieces[at] ?? pieces[at + 1] ?? '').toLowerCase();
      const columns = [...(pieces[at + 2] ?? '').matchAll(COLUMN)].map((found) => ({
        name: found[1] ?? found[3] ?? '',
        holdsNoText: NO_TEXT.test(found[2] ?? found[4] ?? ''),
      }));
      if (columns.length > 0) tables.set(table, merged([tables.get(table) ?? [], columns]));
    }
  }
  return Object.fromEntries(tables);
}
