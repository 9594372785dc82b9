/* How a `phaint-ignore` comment is written. */
import { shortRuleName, type Rule } from './rules';

export const IGNORE_TAG = 'phaint-ignore';

/** What a quick fix writes where the reason belongs. */
export const REASON_TO_FILL_IN = 'TODO say why this is safe';

export function ignoreText(rule: Rule, reason = REASON_TO_FILL_IN): string {
  return `${IGNORE_TAG} ${shortRuleName(rule)}: ${reason}`;
}
