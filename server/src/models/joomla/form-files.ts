/* The fields that a form's XML file declares. */

export interface Field {
  /** Its name, after those of the groups that it is in. */
  readonly path: readonly string[];
  readonly type: string;
  readonly filter: string;
  readonly rule: string;
}

export const FORM_FILE = /(?:^|\/)forms\/[\w.-]+\.xml$/;

/** A form's own fields are all that is needed, so its tags are read one by one, and a broken file gives what it has. */
const TAG = /<!--[^]*?-->|<(\/?)(fields?)(?=[\s/>])((?:[^>"']|"[^"]*"|'[^']*')*)>/g;

function attribute(attributes: string, name: string): string {
  const [, double, single] = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`).exec(attributes) ?? [];
  return double ?? single ?? '';
}

export function fieldsIn(xml: string): Field[] {
  const fields: Field[] = [];
  /** The open groups. A subform's field is one too. */
  const open: string[] = [];
  for (const [, end, tag, attributes = ''] of xml.matchAll(TAG)) {
    if (tag === undefined) continue;
    if (end) {
      open.pop();
      continue;
    }
    const name = attribute(attributes, 'name');
    const [type = '', filter = '', rule = ''] = ['type', 'filter', 'validate'].map((each) =>
      attribute(attributes, each).toLowerCase(),
    );
    if (tag === 'field' && name !== '') fields.push({ path: [...open.filter(Boolean), name], type, filter, rule });
    if (!attributes.endsWith('/')) open.push(name);
  }
  return fields;
}
