/* What a function does, written as the annotations that would say the same. */
import type { Signature } from '../syntax/ir';
import { Kind, kindNames } from '../taint/domain/kinds';
import type { Taints } from '../taint/domain/taint';
import type { Behaviour } from '../taint/trace/values';

function combined(taints: Taints, part: 'kinds' | 'escaped'): Kind {
  return taints.reduce((all, taint) => all | taint[part], Kind.None);
}

/** Any fixed text around a value keeps it from naming a setting or an extension. That is no escaping. */
const OF_NAMES: Kind = Kind.Setting | Kind.Upload;

function flowWords(taints: Taints, prefix: string, addsEscaping: boolean): string[] {
  const kinds: Kind = combined(taints, 'kinds') & Kind.Input;
  const escaped: Kind = combined(taints, 'escaped') & ~kinds & Kind.Input;
  if ((kinds | OF_NAMES) === Kind.Input.valueOf()) return ['tainted'];
  if (escaped === Kind.None || kinds === Kind.None || (kinds | escaped | OF_NAMES) !== Kind.Input.valueOf())
    return kindNames(kinds);
  return kindNames(escaped).map((name) => prefix + (name === 'html' && !addsEscaping ? 'htmlnoent' : name));
}

export function inferredAnnotations({ parameters }: Signature, { returned, sinks }: Behaviour): string[] {
  const sources = returned.filter(({ origin }) => origin.isSource);
  const addsEscaping = (combined(sources, 'kinds') & Kind.Escaped) !== 0;
  const allWords: string[] = [];
  const lines = parameters.map(({ name, variadic, byReference }, position) => {
    const own = (taints: Taints): Taints => taints.filter(({ origin }) => origin.position === position);
    const flow = flowWords(own(returned), 'escapes_', addsEscaping);
    const implied = flow.includes('escapes_html') ? Kind.Escaped : Kind.None;
    const words = [...kindNames(combined(own(sinks), 'kinds') & ~implied).map((kind) => `exec_${kind}`), ...flow];
    allWords.push(...words);
    return `@param-taint ${byReference ? '&' : ''}${variadic ? '...' : ''}$${name} ${words.join(', ') || 'none'}`;
  });
  const result = flowWords(sources, 'onlysafefor_', addsEscaping);
  if (addsEscaping && ![...allWords, ...result].some((word) => word.endsWith('_html') && !word.startsWith('exec_')))
    result.push('escaped');
  return [...lines, `@return-taint ${result.join(', ') || 'none'}`];
}
