/* Mail, whose HTML counts as a page. */
import {
  CLEAN,
  each,
  gives,
  hiddenPart,
  join,
  Kind,
  partAt,
  sink,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { takesPaths, WHOLE_PATH } from '../php/paths';
import { facade, modelOf, type Methods } from './classes';
import { RECEIVER } from './operations';
import { renderView, viewOf } from './templates';
import { addsData, dataAddedTo } from './views';

const CONTENT = 'Illuminate\\Mail\\Mailables\\Content';
const PENDING = 'Illuminate\\Mail\\PendingMail';

const setsView: CallModel = {
  evaluate(call) {
    viewOf(call, call.arg(0), call.arg(1));
    renderView(call, call.arg(0), dataAddedTo(call, call.owner));
    return withHidden(call.owner, 'view', call.arg(0));
  },
};

const content: CallModel = {
  sinks: { htmlString: Kind.Html },
  evaluate(call) {
    // The view in between is plain text.
    for (const name of [0, 1, 3].map((at) => call.arg(at)).filter(({ type }) => type & Type.String)) {
      viewOf(call, name, call.arg(4));
      call.setField(call.owner, 'view', name);
    }
    return UNKNOWN;
  },
};

/** A mailable's view also gets its properties. */
function deliver(call: Call, mailable: Value): void {
  call.invokeMagic(mailable, 'attachments');
  for (const made of ['build', 'content'].flatMap((method) => call.invokeMagic(mailable, method) ?? []))
    renderView(call, hiddenPart(made, 'view') ?? call.field(made, 'view'), call.toArray(mailable));
}

/** It takes a mailable, the name of a view, or the names of the views for HTML and for text. */
function sends(position: number): CallModel {
  return {
    evaluate(call) {
      const [mail, data] = [call.arg(position), call.arg(position + 1)];
      if (mail.type === Type.String) viewOf(call, mail, data);
      else if (mail.type === Type.Array) renderView(call, join(partAt(mail, 'html'), partAt(mail, '0')), data);
      else deliver(call, mail);
      return UNKNOWN;
    },
  };
}

function notifies(position: number): CallModel {
  return { evaluate: (call) => (call.invokeMagic(call.arg(position), 'toMail', [UNKNOWN]), UNKNOWN) };
}

const NOTIFIABLE: Methods = each('notify notifyNow', notifies(0));

const attaches = (sinks: CallModel['sinks']): CallModel => ({ ...RECEIVER, sinks });
const showsMarkup: CallModel = { ...RECEIVER, sinks: { 0: Kind.Html } };

const message: Methods = {
  '{state}': {},
  ...each('view markdown', setsView),
  attach: attaches({ 0: WHOLE_PATH }),
  attachFromStorage: attaches({ 0: Kind.FileAccess }),
  attachFromStorageDisk: attaches({ 1: Kind.FileAccess }),
};

export const mail: Model = {
  ...modelOf([
    // It checks links, and keeps tags. Blade prints its result as it is.
    { names: ['Illuminate\\Mail\\Markdown'], methods: { parse: sink(Kind.Html, '0') } },
    { names: [CONTENT], methods: { __construct: content } },
    {
      names: ['Illuminate\\Mail\\Mailable'],
      methods: { ...message, with: addsData, html: showsMarkup },
      otherwise: () => RECEIVER,
    },
    { names: ['Illuminate\\Notifications\\Messages\\MailMessage'], methods: message, otherwise: () => RECEIVER },
    {
      names: ['Illuminate\\Mail\\Attachment', 'Illuminate\\Mail\\Mailables\\Attachment'],
      methods: {
        fromPath: takesPaths('0'),
        ...each('fromStorage fromCloudStorage', sink(Kind.FileAccess, '0')),
        fromStorageDisk: sink(Kind.FileAccess, '1'),
        fromUrl: sink(Kind.Request, '0'),
      },
      otherwise: () => CLEAN,
    },
    {
      names: [...facade('Mail'), PENDING, 'Illuminate\\Mail\\Mailer', 'Illuminate\\Contracts\\Mail\\Mailer'],
      methods: { ...each('send sendNow queue', sends(0)), later: sends(1), html: sink(Kind.Html, '0') },
      otherwise: () => gives(PENDING),
    },
    {
      names: ['Illuminate\\Notifications\\Notifiable', 'Illuminate\\Notifications\\AnonymousNotifiable'],
      methods: NOTIFIABLE,
    },
    {
      names: facade('Notification'),
      methods: {
        ...each('send sendNow', notifies(1)),
        ...each('route routes', gives('Illuminate\\Notifications\\AnonymousNotifiable')),
      },
    },
  ]),
};
