/* Symfony's components that run commands, make requests, touch files or evaluate text. */
import {
  CLEAN,
  each,
  escapes,
  gives,
  Kind,
  partAt,
  passes,
  sink,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { commandIn } from '../php/execution';
import { requestsWithOptions, withBaseUri } from '../psr/clients';
import { substitutes } from '../twig/filters';
import { render } from '../twig/templates';

const COMPONENT = 'Symfony\\Component\\';
const PROCESS = `${COMPONENT}Process\\Process`;
const CLIENT = 'Symfony\\Contracts\\HttpClient\\HttpClientInterface';
const LDAP = `${COMPONENT}Ldap\\LdapInterface`;
const EMAIL = `${COMPONENT}Mime\\Email`;

/** It is meant to be a list, of which the program matters. Before version 5, a string was a command line. */
const PROCESS_LIST: Sink = {
  kinds: Kind.Shell,
  part: (command) =>
    command.type === Type.String || command.shape?.known.has('0')
      ? commandIn(command)
      : command.shape
        ? UNKNOWN
        : partAt(command, '0'),
};

/** The template and its variables are set by two calls, in either order. */
function setsPart(field: string): CallModel {
  const evaluate = (call: Call): Value => {
    const email = call.receiver ?? UNKNOWN;
    call.setField(email, field, call.arg(0));
    render(call, call.field(email, 'htmlTemplate'), call.field(email, 'context'));
    return email;
  };
  return { evaluate };
}

export const services: Model = {
  classes: {
    [PROCESS]: {
      methods: {
        __construct: { ...CLEAN, sinks: { 0: PROCESS_LIST } },
        ...each<CallModel>('fromShellCommandline setCommandLine', { ...sink(Kind.Shell, '0'), returns: PROCESS }),
        ...each<CallModel>('getOutput getErrorOutput', { ...CLEAN, source: 'process' }),
        ...each('run start mustRun setInput setEnv', gives('static')),
      },
    },
    [`${COMPONENT}Process\\PhpProcess`]: { parents: [PROCESS], methods: { __construct: sink(Kind.Code, '0') } },
    [CLIENT]: { methods: { request: requestsWithOptions(1), withOptions: withBaseUri(0, 'static') } },
    ...each(`${COMPONENT}HttpClient\\CurlHttpClient ${COMPONENT}HttpClient\\NativeHttpClient`, { parents: [CLIENT] }),
    [`${COMPONENT}HttpClient\\NoPrivateNetworkHttpClient`]: { methods: { request: { ...CLEAN, source: 'files' } } },
    [`${COMPONENT}HttpClient\\HttpClient`]: {
      methods: { create: withBaseUri(0, CLIENT), createForBaseUri: { ...sink(Kind.Request, '0'), returns: CLIENT } },
    },
    [`${COMPONENT}Filesystem\\Filesystem`]: {
      methods: {
        ...each('dumpFile appendToFile readFile remove mkdir touch chmod', sink(Kind.FileAccess, '0')),
        ...each('copy rename mirror symlink', sink(Kind.FileAccess, '0', '1')),
      },
    },
    [`${COMPONENT}ExpressionLanguage\\ExpressionLanguage`]: { methods: each('evaluate compile', sink(Kind.Code, '0')) },
    [`${COMPONENT}DomCrawler\\Crawler`]: {
      methods: each<CallModel>('filterXPath evaluate', { ...passes('this'), sinks: { 0: Kind.XPath } }),
    },
    [LDAP]: { methods: { query: sink(Kind.Ldap, '0', '1'), escape: escapes(Kind.Ldap) } },
    [`${COMPONENT}Ldap\\Ldap`]: { parents: [LDAP], methods: { create: gives(LDAP) } },
    [`${COMPONENT}String\\Slugger\\SluggerInterface`]: { methods: { slug: CLEAN } },
    [`${COMPONENT}String\\Slugger\\AsciiSlugger`]: { methods: { slug: CLEAN } },
    'Symfony\\Contracts\\Translation\\TranslatorInterface': { methods: { trans: substitutes } },
    [`${COMPONENT}Finder\\Finder`]: {
      methods: {
        create: gives(`${COMPONENT}Finder\\Finder`),
        in: gives('static', { 0: Kind.FileAccess }),
        ...each('files directories name notName path notPath exclude depth size date contains', gives('static')),
      },
    },
    [EMAIL]: {
      methods: {
        html: gives('static', { 0: Kind.Html }),
        ...each('attachFromPath embedFromPath', gives('static', { 0: Kind.FileAccess })),
        ...each('from sender to addTo cc bcc replyTo subject text priority attach embed addPart', gives('static')),
      },
    },
    'Symfony\\Bridge\\Twig\\Mime\\TemplatedEmail': {
      parents: [EMAIL],
      methods: {
        htmlTemplate: setsPart('htmlTemplate'),
        context: setsPart('context'),
        ...each('textTemplate locale', gives('static')),
      },
    },
  },
};
