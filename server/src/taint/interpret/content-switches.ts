/* After `if ($download) header('Content-Type: ...')`, what is printed under `if ($download)` is not a page either. */
import type { Block, Expression } from '../../syntax/ir';
import type { Frame } from './frame';
import { isOtherContent, printedText } from './printing';
import { execute } from './statements';

/** Runs the body of an `if`, and notes whether its test has decided on the content. */
export function executeBranch(frame: Frame, test: Expression | undefined, body: Block): void {
  const { state } = frame;
  if (test?.op !== 'variable' || isOtherContent(printedText(frame))) return execute(frame, body);
  const tested = state.get(test.slot);
  execute(frame, body);
  if (state.live && isOtherContent(printedText(frame))) (frame.contentSwitches ??= new Map()).set(test.slot, tested);
}

export function isContentSwitch({ contentSwitches, state }: Frame, test: Expression): boolean {
  return test.op === 'variable' && contentSwitches?.get(test.slot) === state.get(test.slot);
}
