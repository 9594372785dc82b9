/* HttpFoundation's responses. */
import { CLEAN, each, Kind, sink, Type, type CallModel, type Model } from '../../plugin';
import { checkBody, checkHeader, checkHeaders } from '../psr/content';
import { gives } from '../psr/shorthands';
import { HTTP } from './request';

export const RESPONSE = `${HTTP}Response`;
const HEADERS = `${HTTP}ResponseHeaderBag`;

const page: CallModel = {
  ...CLEAN,
  evaluate(call) {
    // Without the class's source, a named argument stands where it is written.
    const headersAt = call.arg(1).type === Type.Array ? 1 : 2;
    checkBody(call, 0, call.arg(headersAt));
    checkHeaders(call, headersAt);
    return undefined;
  },
};

export const responses: Model = {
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
