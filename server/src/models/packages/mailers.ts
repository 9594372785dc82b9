/* PHPMailer and Swift Mailer. They keep line breaks out of headers, but attach whichever file is named. */
import { amending, each, Kind, ofType, sink, Type, type Model } from '../../plugin';

/** Without a namespace, the name stands for the class of every version. */
const PHPMAILER = ['PHPMailer'];

export const mailers: Model = {
  amendments: [
    amending(PHPMAILER, 'addAttachment addEmbeddedImage', { inspect: (call) => call.check(0, Kind.FileAccess) }),
    amending(PHPMAILER, 'send addAddress addCC addBCC addReplyTo setFrom addAttachment validateAddress', {
      result: () => ofType(Type.Bool),
    }),
  ],
  classes: each('Swift_Attachment Swift_Image Swift_EmbeddedFile', {
    methods: { fromPath: sink(Kind.FileAccess, '0') },
  }),
};
