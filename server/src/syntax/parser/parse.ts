import type { Span } from '../ir';
import { SyntaxFault } from './cursor';
import { StatementParser, type Program } from './statements';
import { tokenize, type TokenList } from './tokenizer';

export interface ParsedFile extends Program {
  readonly comments: readonly Span[];
}

interface Attempt extends Program {
  readonly text: string;
  readonly tokens: TokenList;
}

const MAX_REPAIRS = 3;
const SUSPECTS_PER_REPAIR = 4;

const parser = new StatementParser();

/** Never throws and always ends. Whatever could not be read is among the faults. */
export function parse(text: string): ParsedFile {
  let best = attempt(text);
  const repairs: SyntaxFault[] = [];
  while (repairs.length < MAX_REPAIRS) {
    const repair = repairOpenQuote(best);
    if (!repair) break;
    repairs.push(new SyntaxFault(repair.quote, 'a string or comment is not closed'));
    best = repair.result;
  }
  // Cutting a line short leaves an error of its own, which is no news.
  const isEcho = (fault: SyntaxFault): boolean =>
    repairs.some(
      ({ offset }) => fault.offset >= offset && text.slice(endOfLine(text, offset), fault.offset).trim() === '',
    );
  const faults = [...repairs, ...best.faults.filter((fault) => !isEcho(fault))].sort((a, b) => a.offset - b.offset);
  return { statements: best.statements, skipped: best.skipped, faults, comments: best.tokens.comments };
}

function attempt(text: string): Attempt {
  const tokens = tokenize(text);
  return { ...parser.parseProgram(text, tokens), text, tokens };
}

/** An open quote turns the rest of the file inside out. Blanks the rest of its line, where that reads better. */
function repairOpenQuote(broken: Attempt): { quote: number; result: Attempt } | undefined {
  const { unclosedComment, longStrings } = broken.tokens;
  const [fault] = broken.faults;
  const blanked = (quote: number): { quote: number; result: Attempt } => {
    const end = endOfLine(broken.text, quote);
    return { quote, result: attempt(broken.text.slice(0, quote) + ' '.repeat(end - quote) + broken.text.slice(end)) };
  };
  if (!fault) return unclosedComment === undefined ? undefined : blanked(unclosedComment);
  const suspects = longStrings.filter((quote) => quote <= fault.offset).slice(-SUSPECTS_PER_REPAIR);
  if (unclosedComment !== undefined) suspects.push(unclosedComment);
  const [best] = suspects.map(blanked).sort((a, b) => damage(a.result) - damage(b.result));
  return best && damage(best.result) < damage(broken) ? best : undefined;
}

function damage({ faults, skipped, tokens, text }: Attempt): number {
  const lastString = tokens.longStrings.at(-1);
  const lastFault = faults.at(-1);
  const runsToEnd =
    tokens.unclosedComment !== undefined ||
    (lastString !== undefined &&
      lastFault !== undefined &&
      lastFault.offset >= lastString &&
      tokens.ends.at(-2) === text.length);
  return skipped + faults.length + (runsToEnd ? text.length : 0);
}

function endOfLine(text: string, offset: number): number {
  const length = text.slice(offset).search(/[\r\n]/);
  return length < 0 ? text.length : offset + length;
}
