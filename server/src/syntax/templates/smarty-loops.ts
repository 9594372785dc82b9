/* Smarty's loops, as PHP. */
import { variableNamed, type Part } from './code';
import { Attributes } from './smarty-attributes';
import { RUNTIME } from './smarty-cursor';
import { keyOf, type ExpressionReader } from './smarty-expressions';

/** What a pair of tags puts around its content. */
export interface Enclosure {
  readonly opening: readonly Part[];
  readonly closing: readonly Part[];
  readonly isLoop?: boolean;
}

/** Content that may run, or not. */
export const EITHER: Enclosure = { opening: [`if(${RUNTIME}test()){`], closing: ['}'] };

const VARIABLE = /\s*\$([a-z_]\w*)/iy;

/** Undefined for a tag that is no loop. `id` is another for each tag. */
export function loopOf(name: string, reader: ExpressionReader, id: number): Enclosure | undefined {
  if (name === 'foreach') return overElements(reader, id);
  if (name !== 'for' && name !== 'section' && name !== 'while') return undefined;
  const [, counter] = (name === 'for' ? reader.accept(VARIABLE) : undefined) ?? [];
  const counting = counter === undefined ? '' : `${variableNamed(counter)}=${RUNTIME}index();`;
  return { opening: [`while(${RUNTIME}test()){${counting}`], closing: ['}'], isLoop: true };
}

/** After it, its variables have their earlier values again. */
function overElements(reader: ExpressionReader, id: number): Enclosure {
  const { subject, item, key } = reader.sees(/\s*\w+\s*=(?!=)/y) ? byAttributes(reader) : byKeyword(reader);
  const targets = [item, ...(key === undefined ? [] : [key])].map(variableNamed);
  const saved = targets.map((target, at) => [target, `$outer__${id}_${at}`]);
  const head = ` as ${keyOf(item)}=>${variableNamed(item)}){${key ? `${variableNamed(key)}=${keyOf(item)};` : ''}`;
  return {
    opening: [...saved.map(([target, copy]) => `${copy}=${target};`), 'foreach(', subject, head],
    closing: ['}', ...saved.map(([target, copy]) => `${target}=${copy};`)],
    isLoop: true,
  };
}

interface Head {
  readonly subject: Part;
  readonly item: string;
  readonly key: string | undefined;
}

function byAttributes(reader: ExpressionReader): Head {
  const attributes = new Attributes(reader);
  const [subject, item] = [attributes.take('from'), attributes.takeName('item')];
  return subject && item ? { subject, item, key: attributes.takeName('key') } : reader.fail();
}

function byKeyword(reader: ExpressionReader): Head {
  const subject = reader.expression();
  reader.expect(/\s+as\b/iy);
  const [, first = ''] = reader.expect(VARIABLE);
  const [, second] = reader.accept(/\s*=>/y) ? reader.expect(VARIABLE) : [];
  return second === undefined ? { subject, item: first, key: undefined } : { subject, item: second, key: first };
}
