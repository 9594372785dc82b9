/* The functions of Twig and of Symfony's bridge. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  isDefinite,
  join,
  Kind,
  passes,
  sink,
  UNKNOWN,
  type CallModel,
  type Model,
} from '../../plugin';
import { signatures } from '../psr/tables';
import { declared } from './extensions';
import { substitutes } from './filters';
import { attribute, includes } from './runtime';

const CLASS = 'Twig\\Phaint\\Functions';

/** The address of a route, whose parameters are encoded. */
export const ROUTE_URL: CallModel = { evaluate: (call) => call.concat([constant('/route/'), UNKNOWN]) };

const methods: Record<string, CallModel> = {
  include: includes,
  template_from_string: sink(Kind.Code, '0'),
  attribute: {
    evaluate: (call) =>
      attribute(call, call.arg(0), call.arg(1), isDefinite(call.arg(2)) ? [elementsOf(call.arg(2))] : []),
  },
  constant: { evaluate: (call) => call.invoke(constant('constant'), [call.arg(0)]) },
  ...each<CallModel>('cycle random', { evaluate: (call) => join(elementsOf(call.arg(0)), UNKNOWN) }),
  ...each('min max absolute_url relative_path asset', passes('0...')),
  t: substitutes,
  ...each('path url logout_path logout_url impersonation_path impersonation_url fragment_uri', ROUTE_URL),
  // The loader refuses a name that leads out of its folders.
  source: CLEAN,
  // Blocks and forms are checked where they are written.
  ...each(
    `parent block range date dump enum enum_cases csrf_token is_granted asset_version importmap render render_esi
    render_hinclude render_ssi controller form form_start form_end form_widget form_row form_rest form_label form_errors form_help`,
    CLEAN,
  ),
};

export const functions: Model = {
  library: signatures({ [CLASS]: { include: 'template variables with_context ignore_missing sandboxed' } }),
  classes: { [CLASS]: { methods } },
  methodNamed: (className, name) => (className === CLASS.toLowerCase() ? declared('function', name) : undefined),
};
