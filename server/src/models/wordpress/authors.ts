/* What anyone who may draft a post can put into it. */
import {
  arrayOf,
  AS_MARKUP,
  keeping,
  Kind,
  listOf,
  modify,
  Type,
  UNKNOWN,
  type Sources,
  type Value,
} from '../../plugin';

const written = (sources: Sources): Value =>
  sources.text(sources.source('request'), keeping(Kind.Tainted & ~Kind.Redirect));

/** Saving a post filters its markup, and each attribute of its blocks. Quotes stay. */
export const saved = (sources: Sources): Value => sources.text(written(sources), AS_MARKUP);

/** An attribute can hold any tag, since escapes such as `\x3c` are decoded after the post was filtered. */
export const shortcodeAttributes = (sources: Sources): Value => modify(written(sources), { type: Type.Array });

export const blockAttributes = (sources: Sources): Value => modify(saved(sources), { type: Type.Array });

/** A block as the parser gives it. No schema has been applied to its attributes. */
export function parsedBlock(sources: Sources, levels = 2): Value {
  const inner = levels > 1 ? listOf(parsedBlock(sources, levels - 1)) : UNKNOWN;
  const others = ['blockName', 'innerHTML', 'innerContent'].map((key) => [key, UNKNOWN] as const);
  return arrayOf(new Map([['attrs', blockAttributes(sources)], ['innerBlocks', inner], ...others]));
}
