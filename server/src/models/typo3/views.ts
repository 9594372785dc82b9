/* What makes TYPO3's pages. Fluid's templates are not read, and are taken to escape what they are given. */
import { CLEAN, Context, each, gives, Kind, sink, type CallModel, type Model } from '../../plugin';

export const VIEW = 'TYPO3Fluid\\Fluid\\View\\ViewInterface';

/** A template can call any view helper, and through these run code. */
const TEMPLATE_SETTERS: Record<string, CallModel> = {
  setTemplateSource: sink(Kind.Code, '0'),
  setTemplatePathAndFilename: sink(Kind.FileAccess, '0'),
};

function inlines(start: Context): CallModel {
  return { ...CLEAN, sinks: { 1: { kinds: Kind.Html, start } } };
}

export const views: Model = {
  classes: {
    [VIEW]: {
      methods: {
        ...TEMPLATE_SETTERS,
        ...each('assign assignMultiple', gives('static')),
        ...each('render renderSection renderPartial', gives('string')),
      },
    },
    ...each(
      `TYPO3\\CMS\\Fluid\\View\\StandaloneView TYPO3\\CMS\\Fluid\\View\\TemplateView TYPO3\\CMS\\Core\\View\\ViewInterface
      TYPO3Fluid\\Fluid\\View\\TemplateView`,
      { parents: [VIEW] },
    ),
    'TYPO3\\CMS\\Core\\View\\ViewFactoryInterface': { methods: { create: gives(VIEW) } },
    'TYPO3Fluid\\Fluid\\View\\TemplatePaths': { methods: TEMPLATE_SETTERS },
    'TYPO3\\CMS\\Core\\Page\\PageRenderer': {
      methods: {
        ...each('addHeaderData addFooterData addBodyContent setBodyContent', sink(Kind.Html, '0')),
        ...each('addJsInlineCode addJsFooterInlineCode', inlines(Context.ScriptCode)),
        addCssInlineBlock: inlines(Context.Css),
      },
    },
  },
};
