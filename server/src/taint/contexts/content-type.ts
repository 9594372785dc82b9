import { forEachState, type Scanner } from './scanner';

/** What a header says of the page's type. */
export enum Content {
  Start,
  Unsaid,
  Html,
  Other,
}

const TYPE = /^\s*content-type\s*:\s*([\w.+-]+\/[\w.+-]+)/i;

export const CONTENT_TYPE: Scanner = {
  states: 4,
  entries: [],
  read: forEachState(4, (state: Content, literal) => {
    if (state !== Content.Start) return state;
    if (/^\s*content-disposition\s*:\s*attachment/i.test(literal)) return Content.Other;
    const type = TYPE.exec(literal)?.[1];
    // Browsers run the scripts in XML and SVG too.
    return type === undefined ? Content.Unsaid : /html|[/+]xml$/i.test(type) ? Content.Html : Content.Other;
  }),
  skip: (state: Content) => (state === Content.Start ? Content.Unsaid : state),
  join: (a: Content, b: Content) => (a === Content.Html || b === Content.Html ? Content.Html : Content.Unsaid),
};
