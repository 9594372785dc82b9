/* Symfony's components that run commands, make requests, send mail or evaluate text. */
import {
  CLEAN,
  each,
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
import { COMMAND_LINE, commandIn } from '../php/execution';
import { escapesLdap, LDAP_FILTER, LDAP_NAME } from '../php/ldap';
import { WHOLE_PATH } from '../php/paths';
import { requestsWithOptions, takesOptions } from '../psr/clients';
import { chains, inNamespace } from '../psr/tables';
import { substitutes } from '../twig/filters';
import { render } from '../twig/templates';

const COMPONENT = 'Symfony\\Component\\';
const PROCESS = `${COMPONENT}Process\\Process`;
const CLIENT = 'Symfony\\Contracts\\HttpClient\\HttpClientInterface';
const OPTIONS = `${COMPONENT}HttpClient\\HttpOptions`;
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

const COMMANDS = ['symfony\\component\\console\\command\\command', 'illuminate\\console\\command'];

export const services: Model = {
  // What a command prints goes to a terminal.
  roles: { command: { mutes: Kind.Html } },
  rolesOf: ({ lineage }) => (lineage.some((parent) => COMMANDS.includes(parent)) ? ['command'] : []),
  methodNamed: chains({
    [PROCESS]: /^(?:set|enable|disable|clear|mustrun$)/,
    [OPTIONS]: /^(?:set|verify|buffer|resolve|bindto|capture)/,
    [EMAIL]: /^(?:(?:add)?(?:from|to|cc|bcc|replyto|part)|sender|returnpath|subject|date|text|priority|attach|embed)$/,
  }),
  classes: {
    [PROCESS]: {
      methods: {
        __construct: { ...CLEAN, sinks: { 0: PROCESS_LIST } },
        ...each<CallModel>('fromShellCommandline setCommandLine', gives(PROCESS, { 0: COMMAND_LINE })),
        ...each<CallModel>('getOutput getErrorOutput getIncrementalOutput getIncrementalErrorOutput', {
          ...CLEAN,
          source: 'process',
        }),
        ...each('run start wait', gives('int')),
      },
    },
    [`${COMPONENT}Process\\PhpProcess`]: { parents: [PROCESS], methods: { __construct: sink(Kind.Code, '0') } },
    [CLIENT]: { methods: { request: requestsWithOptions(1), withOptions: takesOptions(0, 'static') } },
    ...each(inNamespace(`${COMPONENT}HttpClient\\`, 'CurlHttpClient NativeHttpClient AmpHttpClient'), {
      parents: [CLIENT],
      methods: { __construct: takesOptions(0) },
    }),
    ...each(
      inNamespace(
        `${COMPONENT}HttpClient\\`,
        'RetryableHttpClient CachingHttpClient ThrottlingHttpClient EventSourceHttpClient',
      ),
      { parents: [CLIENT] },
    ),
    [OPTIONS]: {
      methods: { ...each('setBaseUri setProxy', gives('static', { 0: Kind.Request })), toArray: CLEAN },
    },
    [`${COMPONENT}HttpClient\\ScopingHttpClient`]: {
      parents: [CLIENT],
      methods: { forBaseUri: gives(CLIENT, { 1: Kind.Request }) },
    },
    [`${COMPONENT}HttpClient\\NoPrivateNetworkHttpClient`]: {
      methods: { request: { ...CLEAN, source: 'files' }, withOptions: gives('static') },
    },
    [`${COMPONENT}HttpClient\\HttpClient`]: {
      methods: { create: takesOptions(0, CLIENT), createForBaseUri: { ...sink(Kind.Request, '0'), returns: CLIENT } },
    },
    [`${COMPONENT}BrowserKit\\HttpBrowser`]: {
      methods: each<CallModel>('request jsonRequest xmlHttpRequest', { ...sink(Kind.Request, '1'), source: 'files' }),
    },
    [`${COMPONENT}ExpressionLanguage\\ExpressionLanguage`]: { methods: each('evaluate compile', sink(Kind.Code, '0')) },
    [`${COMPONENT}DomCrawler\\Crawler`]: {
      methods: each<CallModel>('filterXPath evaluate', { ...passes('this'), sinks: { 0: Kind.XPath } }),
    },
    // The page and the limit only pick rows.
    'Knp\\Component\\Pager\\PaginatorInterface': { methods: { paginate: passes('0') } },
    [LDAP]: { methods: { query: { ...CLEAN, sinks: { 0: LDAP_NAME, 1: LDAP_FILTER } }, escape: escapesLdap } },
    [`${COMPONENT}Ldap\\Ldap`]: { parents: [LDAP], methods: { create: gives(LDAP) } },
    [`${COMPONENT}String\\Slugger\\SluggerInterface`]: { methods: { slug: CLEAN } },
    [`${COMPONENT}String\\Slugger\\AsciiSlugger`]: { methods: { slug: CLEAN } },
    'Symfony\\Contracts\\Translation\\TranslatorInterface': { methods: { trans: substitutes } },
    [EMAIL]: {
      methods: {
        html: gives('static', { 0: Kind.Html }),
        ...each('attachFromPath embedFromPath', gives('static', { 0: WHOLE_PATH })),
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
