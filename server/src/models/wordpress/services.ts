/* Requests to other servers, mail, and the management of plugins. */
import {
  CLEAN,
  Context,
  each,
  elementsOf,
  flows,
  keeping,
  Kind,
  partAt,
  passes,
  sink,
  source,
  truthOf,
  type CallModel,
  type Model,
  type Sink,
} from '../../plugin';
import { through } from '../php/characters';
import { MAIL_HEADERS } from '../php/network';
import { within } from './escapers';

const DOWNLOAD: Sink = { kinds: Kind.FileAccess, part: (options) => partAt(options, 'filename') };
/** An address with `http` or `https` that is not private. */
const PUBLIC_URL = within(keeping(Kind.Tainted & ~Kind.Request), Context.UrlScheme);

const requestsSafely: CallModel = { ...source('files'), sinks: { 1: DOWNLOAD } };
const requests: CallModel = {
  ...requestsSafely,
  evaluate: (call) => void (truthOf(partAt(call.arg(1), 'reject_unsafe_urls')) === true || call.check(0, Kind.Request)),
};

/** The client that WordPress bundles, which takes any address. */
const sends: CallModel = { ...source('files'), sinks: { 0: Kind.Request } };
const VERBS = each('get head delete trace post put options patch request', sends);
const ADDRESSES: Sink = { kinds: Kind.Request, part: (all) => partAt(elementsOf(all), 'url') };

export const services: Model = {
  functions: {
    ...each('wp_remote_get wp_remote_post wp_remote_head wp_remote_request', requests),
    // They refuse private addresses.
    ...each('wp_safe_remote_get wp_safe_remote_post wp_safe_remote_head wp_safe_remote_request', requestsSafely),
    ...each('wp_remote_fopen wp_get_http_headers fetch_feed wp_oembed_get plugins_api themes_api', source('files')),
    ...each('download_url media_sideload_image wp_remote_retrieve_response_code', CLEAN),
    ...each(
      'wp_remote_retrieve_body wp_remote_retrieve_header wp_remote_retrieve_headers wp_remote_retrieve_response_message',
      passes('0'),
    ),
    wp_http_validate_url: {
      ...flows(PUBLIC_URL),
      guard: (call) => ({ position: 0, whenTrue: through(call, PUBLIC_URL) }),
    },
    // The last two are the paths of attachments and of embedded images.
    wp_mail: { ...CLEAN, sinks: { 3: MAIL_HEADERS, 4: Kind.FileAccess, 5: Kind.FileAccess } },
    // They check the name against those that are installed or allowed.
    ...each('activate_plugin activate_plugins', sink(Kind.Redirect, '1')),
    ...each(
      `deactivate_plugins delete_plugins uninstall_plugin is_uninstallable_plugin validate_plugin determine_locale
      wpmu_validate_blog_signup wpmu_validate_user_signup`,
      CLEAN,
    ),
  },
  classes: {
    WP_Http: { methods: each('request get post head', requests) },
    ...each('WP_Http_Curl WP_Http_Streams', { methods: { request: sends } }),
    ...each('Requests WpOrg\\Requests\\Requests Requests_Session WpOrg\\Requests\\Session', {
      methods: {
        ...VERBS,
        __construct: sink(Kind.Request, '0'),
        request_multiple: { ...sends, sinks: { 0: ADDRESSES } },
      },
    }),
  },
};
