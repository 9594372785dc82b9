/* Output, headers and redirects. */
import {
  CLEAN,
  constant,
  each,
  gives,
  Kind,
  onlyConstant,
  stringsOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
} from '../../plugin';
import { adds } from '../kit/builders';
import { modelOf } from '../kit/classes';
import { WHOLE_PATH } from '../php/paths';
import { storeInSession } from '../php/session';
import { checkHeader } from '../psr/content';
import { CONTROLLER } from './actions';
import { isFourth, type Settings } from './settings';

export const RESPONSE = 'CodeIgniter\\HTTP\\Response';
const REDIRECT = 'CodeIgniter\\HTTP\\RedirectResponse';
const PAGE = /html|svg|^$/i;

/** A type is a MIME type or an extension. Code that works one out sends no page. */
const isPageType = (type: unknown): boolean => typeof type === 'string' && PAGE.test(type);

/** The type may be set after the body. */
const setsBody = adds(undefined, (call) => {
  const isOther = call
    .writtenCalls()
    .some(({ name, args: [first, second] }) =>
      /^set_?content_?type$/i.test(name)
        ? !isPageType(first)
        : name === 'setHeader' && /^content-type$/i.test(String(first)) && !isPageType(second),
    );
  if (!isOther) call.print(0);
});

const setsType = adds(undefined, (call) => call.setContent(stringsOf(call.arg(0)).some(isPageType)));

/** Without data, the first argument is the path of the file. */
function checkDownload(call: Call): void {
  if (call.args.length > 1 && onlyConstant(call.arg(1)) === null) call.check(0, WHOLE_PATH);
}

/** An address that does not start with `http` is one of the site. */
const redirectsTo: CallModel = {
  evaluate(call) {
    const [start] = call.writtenParts(0);
    if (start === undefined || /^h/.test(start)) call.check(0, Kind.Redirect);
    return call.instance(REDIRECT);
  },
};

export function responses(settings: Settings): Model {
  const redirect: CallModel = {
    evaluate(call) {
      // In version 4, its argument is the name of a route.
      if (isFourth(settings, call.callerPath)) return call.instance(REDIRECT);
      call.check(0, Kind.Redirect);
      call.exit();
      return UNKNOWN;
    },
  };
  const sendsJson = each(
    `respond respondCreated respondDeleted respondUpdated respondNoContent fail failUnauthorized failForbidden
    failNotFound failValidationError failValidationErrors failResourceExists failResourceGone failServerError`,
    gives(RESPONSE),
  );
  return {
    functions: {
      redirect,
      show_error: { ...CLEAN, sinks: { 0: Kind.Html, 2: Kind.Html }, exits: true },
      show_404: { ...CLEAN, exits: true },
      force_download: { evaluate: (call) => (checkDownload(call), UNKNOWN) },
      ...each('set_status_header set_cookie delete_cookie', CLEAN),
    },
    ...modelOf(
      [
        {
          names: ['CI_Output'],
          methods: {
            ...each('set_output append_output _display', setsBody),
            set_content_type: setsType,
            set_header: adds(undefined, (call) => void call.invoke(constant('header'), [call.arg(0)])),
            ...each('get_output get_header get_content_type', CLEAN),
          },
          otherwise: () => adds(),
        },
        {
          names: [RESPONSE, `${RESPONSE}Interface`, REDIRECT, 'CodeIgniter\\HTTP\\DownloadResponse'],
          methods: {
            ...each('setBody appendBody', setsBody),
            setContentType: setsType,
            ...each('setHeader appendHeader', adds(undefined, checkHeader)),
            redirect: adds({ 0: Kind.Redirect }),
            to: redirectsTo,
            with: adds(undefined, storeInSession),
            download: adds(undefined, checkDownload),
            setFilePath: adds({ 0: WHOLE_PATH }),
          },
          otherwise: (name) => (/^(?:get|has)/.test(name) ? CLEAN : adds()),
        },
        { names: ['CodeIgniter\\API\\ResponseTrait', 'CodeIgniter\\RESTful\\ResourceController'], methods: sendsJson },
      ],
      { [CONTROLLER]: { properties: { response: gives(RESPONSE) } } },
    ),
  };
}
