/* HttpFoundation's responses. */
import { CLEAN, each, gives, Kind, parameterNames, sink, type CallModel, type Model } from '../../plugin';
import { checkBody, checkHeader, checkHeaders } from '../psr/content';
import { HTTP } from './request';

export const RESPONSE = `${HTTP}Response`;
const HEADERS = `${HTTP}ResponseHeaderBag`;

const page: CallModel = {
  ...CLEAN,
  evaluate(call) {
    checkBody(call, 0, call.arg(2));
    checkHeaders(call, 2);
    return undefined;
  },
};

export const responses: Model = {
  library: parameterNames({ [`${RESPONSE}::__construct`]: 'content status headers' }),
  classes: {
    [RESPONSE]: {
      properties: { headers: gives(HEADERS) },
      methods: {
        __construct: page,
        create: { ...page, returns: RESPONSE },
        setContent: { ...page, returns: 'static' },
        setStatusCode: gives('static'),
      },
    },
    [HEADERS]: { methods: { set: { ...CLEAN, evaluate: (call) => void checkHeader(call) } } },
    [`${HTTP}JsonResponse`]: {
      parents: [RESPONSE],
      methods: {
        ...each('__construct create fromJsonString', CLEAN),
        ...each('setContent setData setJson', gives('static')),
      },
    },
    [`${HTTP}RedirectResponse`]: {
      parents: [RESPONSE],
      methods: each('__construct create setTargetUrl', sink(Kind.Redirect, '0')),
    },
    [`${HTTP}BinaryFileResponse`]: {
      parents: [RESPONSE],
      methods: each('__construct create setFile', sink(Kind.FileAccess, '0')),
    },
    [`${HTTP}StreamedResponse`]: { parents: [RESPONSE], methods: { __construct: CLEAN } },
  },
};
