/* Mail, whose HTML counts as a page. */
import { each, Kind, parameterNames, sink, Type, UNKNOWN, withHidden, type CallModel, type Model } from '../../plugin';
import { facade, modelOf } from './classes';
import { viewOf } from './templates';
import { addsData } from './views';

const CONTENT = 'Illuminate\\Mail\\Mailables\\Content';

const setsView: CallModel = {
  evaluate(call) {
    viewOf(call, call.arg(0), call.arg(1));
    return withHidden(call.receiver ?? UNKNOWN, 'view', call.arg(0));
  },
};

const content: CallModel = {
  sinks: { htmlString: Kind.Html },
  evaluate(call) {
    // The view in between is plain text.
    for (const name of [0, 1, 3].map((at) => call.arg(at)))
      if (name.type & Type.String) viewOf(call, name, call.arg(4));
    return UNKNOWN;
  },
};

/** It takes the name of a view, or a mailable. */
const sends: CallModel = {
  evaluate(call) {
    if (call.arg(0).type === Type.String) viewOf(call, call.arg(0), call.arg(1));
    else for (const method of ['build', 'content']) call.invokeMagic(call.arg(0), method);
    return UNKNOWN;
  },
};

export const mail: Model = {
  library: parameterNames({ [`${CONTENT}::__construct`]: 'view html text markdown with htmlString' }),
  ...modelOf([
    { names: [CONTENT], methods: { __construct: content } },
    { names: ['Illuminate\\Mail\\Mailable'], methods: { ...each('view markdown', setsView), with: addsData } },
    { names: ['Illuminate\\Notifications\\Messages\\MailMessage'], methods: each('view markdown', setsView) },
    {
      names: facade('Mail'),
      methods: {
        ...each('send sendNow queue', sends),
        html: sink(Kind.Html, '0'),
      },
    },
  ]),
};
