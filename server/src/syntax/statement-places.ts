/* Where statements start and end, which the intermediate form does not keep. */
import type { Span } from './ir';
import type { Node } from './parser/library';
import { parse, type ParsedFile } from './parser/parse';
import type { SourceText } from './source-text';

export interface StatementPlace extends Span {
  readonly docblock: Span | undefined;
  /** If it is a body without braces: where the statement that owns it starts, and where the heading before it ends. */
  readonly heading: Span | undefined;
}

/** Each runs its first expression once, before anything else. A loop runs its test again. */
const RUN_ONCE = new Set(['expressionstatement', 'echo', 'return', 'throw', 'if', 'switch', 'foreach']);
const WITH_BODY = new Set(['if', 'while', 'do', 'for', 'foreach']);
/** What these hold is no part of the statement around them. */
const BARRIERS = new Set(['while', 'do', 'for', 'block', 'arrowfunc', 'closure', 'class']);

const parsed = new WeakMap<SourceText, ParsedFile>();

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null && 'kind' in value;

/** The nodes that hold a span, outermost first. */
function pathTo(nodes: readonly unknown[], span: Span): Node[] {
  for (const node of nodes.filter(isNode)) {
    const inner = node.end < span.start ? [] : pathTo(Object.values(node).flat(), span);
    if (inner.length > 0 || (node.start <= span.start && span.end <= node.end)) return [node, ...inner];
  }
  return [];
}

function endOfCodeBefore(text: string, comments: readonly Span[], offset: number): number {
  const end = text.slice(0, offset).trimEnd().length;
  const comment = comments.find((each) => each.start < end && end <= each.end);
  return comment ? endOfCodeBefore(text, comments, comment.start) : end;
}

/** The statement that an expression is part of, if other statements can be written before it. */
export function statementAround(source: SourceText, expression: Span): StatementPlace | undefined {
  const { text } = source;
  const file = parsed.get(source) ?? parse(text);
  parsed.set(source, file);
  const path = file.faults.length > 0 ? [] : pathTo(file.statements, expression);
  const at = path.findLastIndex(({ kind }) => RUN_ONCE.has(kind) || BARRIERS.has(kind));
  const [owner, node] = [path[at - 1], path[at]];
  if (!node || !RUN_ONCE.has(node.kind) || text.startsWith('<?=', node.start)) return undefined;
  if (node.kind === 'if' && owner?.alternate === node) return undefined;
  const { start } = node;
  return {
    start,
    // A closing tag ends a statement too, and must stay.
    end: start + text.slice(start, node.end).replace(/\s*\?>\s*$/, '').length,
    docblock: node.docblock as Span | undefined,
    heading:
      owner && WITH_BODY.has(owner.kind)
        ? { start: owner.start, end: endOfCodeBefore(text, file.comments, start) }
        : undefined,
  };
}
