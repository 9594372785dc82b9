/* HttpFoundation's responses. */
import { CLEAN, each, gives, Kind, sink, type Call, type CallModel, type Model } from '../../plugin';
import { takesPaths } from '../php/paths';
import { checkBody, checkHeader, checkHeaders, hasOtherType, setsOtherType } from '../psr/content';
import { chains } from '../psr/tables';
import { HTTP } from './request';

export const RESPONSE = `${HTTP}Response`;
export const JSON_RESPONSE = `${HTTP}JsonResponse`;
export const REDIRECT_RESPONSE = `${HTTP}RedirectResponse`;
export const FILE_RESPONSE = `${HTTP}BinaryFileResponse`;
const STREAMED_RESPONSE = `${HTTP}StreamedResponse`;
const HEADERS = `${HTTP}ResponseHeaderBag`;
const DOWNLOAD = 'Symfony download';

/** For a call that takes the content first and, if it has them, the headers third. */
function sends(checkContent?: (call: Call) => void, returns?: string): CallModel {
  return { ...CLEAN, returns, evaluate: (call) => void (checkContent?.(call), checkHeaders(call, 2)) };
}

function checkPage(call: Call): void {
  checkBody(call, 0, call.arg(2));
}

/** What the callback prints is the body. */
function noteDownload(call: Call): void {
  if (hasOtherType(call.arg(2)) || setsOtherType(call)) call.enrol(DOWNLOAD, call.arg(0));
}

export const responses: Model = {
  methodNamed: chains({ [RESPONSE]: /^(?:set|(?:prepare|expire|deletefileaftersend)$)/ }),
  roles: { [DOWNLOAD]: { mutes: Kind.Html } },
  classes: {
    [RESPONSE]: {
      properties: { headers: gives(HEADERS) },
      methods: {
        __construct: sends(checkPage),
        create: sends(checkPage, RESPONSE),
        setContent: sends(checkPage, 'static'),
      },
    },
    [HEADERS]: {
      methods: {
        set: { ...CLEAN, evaluate: (call) => void checkHeader(call) },
        ...each<CallModel>('add replace', { ...CLEAN, evaluate: (call) => void checkHeaders(call, 0) }),
      },
    },
    [JSON_RESPONSE]: {
      parents: [RESPONSE],
      methods: {
        __construct: sends(),
        ...each('create fromJsonString', sends(undefined, JSON_RESPONSE)),
        setContent: gives('static'),
      },
    },
    [REDIRECT_RESPONSE]: {
      parents: [RESPONSE],
      methods: each('__construct create setTargetUrl', sink(Kind.Redirect, '0')),
    },
    [FILE_RESPONSE]: { parents: [RESPONSE], methods: each('__construct create setFile', takesPaths('0')) },
    [STREAMED_RESPONSE]: {
      parents: [RESPONSE],
      methods: { __construct: sends(noteDownload), setCallback: sends(noteDownload, 'static') },
    },
  },
};
