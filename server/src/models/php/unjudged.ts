/* PHP's own ways to check or clean a text, where their arguments do not show what they let pass. */
import {
  each,
  isFreshInput,
  onlyConstant,
  someTaint,
  stringsOf,
  type Amendment,
  type Call,
  type Model,
  type Value,
} from '../../plugin';
import { literalList } from './arrays';
import { patternIn } from './patterns';
import { purposeOf } from './purposes';

/** A pattern that the client sends protects nothing. */
function checks(position: number, by: number, isJudged: (rule: Value) => boolean): Amendment {
  return {
    guards(call: Call) {
      const rule = call.arg(by);
      if (isJudged(rule) || someTaint(rule, isFreshInput) || !someTaint(call.arg(position))) return [];
      return [{ position, whenTrue: (text) => call.unjudged(text), failsWithFalse: true }];
    },
  };
}

function replaces(subject: number, isJudged: (call: Call) => boolean): Amendment {
  return { inspect: (call) => void (isJudged(call) || call.inspects(call.arg(subject))) };
}

/** Without both anchors, or with a wildcard, any text can be made to match. */
const isOpen = (rule: Value): boolean =>
  stringsOf(rule).some((text) => !/^\^.*\$$/.test(text) || /(?<!\\)\.[*+]/.test(text));
const isKnown = (rule: Value): boolean => onlyConstant(rule) !== undefined;
/** A class of characters that is put together is judged by the part that is written out. */
const isListed = (call: Call): boolean =>
  literalList(call.arg(0)) !== undefined || call.writtenParts(0).join('').includes('[');

export const unjudged: Model = {
  purposeOf,
  amendments: {
    ...each(
      'preg_match preg_match_all',
      checks(1, 0, (rule) => patternIn(rule) !== undefined),
    ),
    ...each('ereg eregi mb_ereg mb_eregi', checks(1, 0, isOpen)),
    mb_ereg_match: checks(1, 0, (rule) => stringsOf(rule).some((text) => !text.endsWith('$'))),
    fnmatch: checks(1, 0, (rule) => stringsOf(rule).some((text) => text.includes('*'))),
    filter_var: checks(0, 1, (rule) => isKnown(rule) || rule.constants?.length !== undefined),
    ...each('date_create_from_format date_create_immutable_from_format', checks(1, 0, isKnown)),
    ...each('DateTime::createFromFormat DateTimeImmutable::createFromFormat', checks(1, 0, isKnown)),
    ...each('preg_replace preg_filter preg_replace_callback str_replace str_ireplace', replaces(2, isListed)),
    ...each(
      'ereg_replace eregi_replace mb_ereg_replace mb_eregi_replace',
      replaces(2, (call) => !/^\[\^/.test(stringsOf(call.arg(0))[0] ?? '[^')),
    ),
    strtr: replaces(0, (call) => (call.args.length > 2 ? isKnown(call.arg(1)) : call.arg(1).shape !== undefined)),
    checkdate: { inspect: (call) => call.args.forEach((part) => call.inspects(part)) },
    ...each(
      'ord mb_ord realpath',
      replaces(0, () => false),
    ),
  },
};
