import { forEachState, type Scanner } from './scanner';

/** What a header says of the page's type. */
export enum Content {
  Start,
  Unsaid,
  /** It is the header for that, but the type is not written out. */
  Open,
  Inline,
  Html,
  Other,
  Download,
}

const TYPE = /^\s*content-type\s*:\s*([\w.+-]+\/[\w.+-]+|(?:image|audio|video)\/$)/i;
/** The name by itself is the key in an array of headers. */
const DOWNLOAD = /^\s*content-disposition(?:$|\s*:\s*attachment)/i;
const INLINE = /^\s*content-disposition\s*:\s*inline/i;
/** A text that may be several headers is mostly a loop's, which sends them all. */
const DECISIVE = [Content.Html, Content.Inline, Content.Download];

export const CONTENT_TYPE: Scanner = {
  states: 7,
  entries: [],
  read: forEachState(7, (state: Content, literal) => {
    if (state !== Content.Start) return state;
    if (DOWNLOAD.test(literal)) return Content.Download;
    if (INLINE.test(literal)) return Content.Inline;
    const type = TYPE.exec(literal)?.[1];
    if (/^\s*content-type\s*:\s*$/i.test(literal)) return Content.Open;
    // Browsers run the scripts in XML and SVG too.
    return type === undefined ? Content.Unsaid : /html|[/+]xml$/i.test(type) ? Content.Html : Content.Other;
  }),
  skip: (state: Content) => (state === Content.Start ? Content.Unsaid : state),
  join: (a: Content, b: Content) => DECISIVE.find((state) => state === a || state === b) ?? Content.Unsaid,
};
