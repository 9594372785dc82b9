/* Titles and users, which give back the name that they were made from. */
import {
  CLEAN,
  constant,
  Context,
  each,
  escaping,
  hiddenPart,
  join,
  joinAll,
  keeping,
  Kind,
  modify,
  NOTHING,
  ofType,
  stringsOf,
  truthOf,
  Type,
  withHidden,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Sources,
  type Value,
} from '../../plugin';
import { constants, inNamespace } from './names';

const NAME = '{name}';
const TITLE = ['Title', 'MediaWiki\\Title\\Title'];
const USER = ['User', 'MediaWiki\\User\\User'];

/** A valid name has no angle brackets, line breaks or `../`. It may have quotes, `$` and `;`. */
const WITHOUT_TAGS = escaping(Kind.Html, Context.Html & ~(Context.HtmlText | Context.HtmlComment));
const WITHOUT_BREAKS: Flow = keeping(Kind.Tainted & ~(Kind.Path | Kind.Header));

export function validName(call: Sources, name: Value): Value {
  return call.text(call.text(name, WITHOUT_BREAKS), WITHOUT_TAGS);
}

/** Of text that MediaWiki has not validated, only the request's counts. Other names are mostly stored, and once were. */
function fromRequest(call: Call, given: Value): Value {
  const text = call.text(given);
  return modify(text, { taints: text.taints.filter(({ origin }) => origin.isSource && origin.name === 'request') });
}

/** Unknown code that is given the object does not seem to return a hidden part, but no callee can read one either. */
function hiding(object: Value, part: 'name' | 'fragment', text: Value): Value {
  return text.taints.length > 0 ? withHidden(object, part, text) : object;
}

function named(call: Call, classes: readonly string[], name: Value): Value {
  const object = call.construct(joinAll(classes.map(constant)), []);
  call.setField(object, NAME, validName(call, name));
  return object;
}

function validated(call: Call, classes: readonly string[], name: Value): Value {
  return hiding(named(call, classes, name), 'name', validName(call, name));
}

function unvalidated(call: Call, classes: readonly string[], name: Value): Value {
  return hiding(named(call, classes, name), 'name', join(validName(call, name), fromRequest(call, name)));
}

function nameOf(call: Call, object: Value): Value {
  return join(call.text(call.field(object, NAME)), hiddenPart(object, 'name') ?? NOTHING);
}

function withFragment(call: Call, title: Value, position: number): Value {
  return hiding(title, 'fragment', fromRequest(call, call.arg(position)));
}

function fragmentOf(call: Call): Value {
  return hiddenPart(call.owner, 'fragment') ?? ofType(Type.String);
}

function evaluated(evaluate: (call: Call) => Value): CallModel {
  return { evaluate };
}

function orNull(make: (call: Call) => Value): CallModel {
  return evaluated((call) => join(make(call), constant(null)));
}

/** What follows `#` is split off before the rest is validated. */
function parsed(call: Call): Value {
  return withFragment(call, validated(call, TITLE, call.arg(0)), 0);
}

const givesName = evaluated((call) => nameOf(call, call.owner));
const givesTitle = evaluated((call) => validated(call, TITLE, nameOf(call, call.owner)));
const takesName: CallModel = {
  ...CLEAN,
  evaluate: (call) => void call.setField(call.owner, NAME, validName(call, call.arg(1))),
};

function converts(classes: readonly string[]): CallModel {
  return evaluated((call) => validated(call, classes, nameOf(call, call.arg(0))));
}

const titleMakers = {
  ...each('newFromText newFromDBkey newFromURL', orNull(parsed)),
  newFromTextThrow: evaluated(parsed),
  makeTitleSafe: orNull((call) => withFragment(call, validated(call, TITLE, call.arg(1)), 2)),
  makeTitle: evaluated((call) => withFragment(call, unvalidated(call, TITLE, call.arg(1)), 2)),
  newFromLinkTarget: converts(TITLE),
};

const linkTarget = {
  ...each('getText getDBkey __toString', givesName),
  getFragment: evaluated(fragmentOf),
};

const title = {
  ...titleMakers,
  ...linkTarget,
  ...each('getPrefixedText getPrefixedDBkey getRootText getBaseText getSubpageText', givesName),
  getFullText: evaluated((call) => join(nameOf(call, call.owner), fragmentOf(call))),
  ...each('getTalkPage getSubjectPage getOtherPage getRootTitle getBaseTitle', givesTitle),
  // They are encoded, and lead to the wiki itself.
  ...each('getFullURL getLocalURL getLinkURL getCanonicalURL getInternalURL getEditURL getFullUrlForRedirect', {
    ...CLEAN,
    returns: 'string',
  }),
  ...each('getPartialURL getPrefixedURL getSubpageUrlForm', { ...CLEAN, returns: 'string' }),
};

const userMakers = {
  newFromName: orNull((call) => {
    const rigor = call.arg(1);
    const isOff = (call.args.length > 1 && truthOf(rigor) === false) || stringsOf(rigor).includes('none');
    return (isOff ? unvalidated : validated)(call, USER, call.arg(0));
  }),
  ...each('newFromIdentity newFromUserIdentity', converts(USER)),
};

const user = {
  ...userMakers,
  ...each('getName getTitleKey __toString', givesName),
  ...each('getUserPage getTalkPage', givesTitle),
};

const NAMED_CLASS = /^(?:mediawiki\\\w+\\)?(?:title|titlevalue|user|useridentity|useridentityvalue|linktarget)$/;
/** Without core these are unknown code, which would seem to return the name. */
const NAMELESS_METHOD =
  /^get(?:\w*id|namespace|\w*nstext|length|editcount|touched|registration|contentmodel|\w*groups|\w*token)$/;

export const titles: Model = {
  methodNamed: (className, name) => (NAMED_CLASS.test(className) && NAMELESS_METHOD.test(name) ? CLEAN : undefined),
  library: constants(/(?:^|\\)user(?:factory|nameutils|rigoroptions)$/, { RIGOR_NONE: 'none' }),
  classes: [
    each([...TITLE, ...USER, 'TitleValue MediaWiki\\Title\\TitleValue MediaWiki\\User\\UserIdentityValue'].join(' '), {
      isGeneric: true,
    }),
    inNamespace('MediaWiki\\Title', 'Title', title),
    inNamespace('MediaWiki\\Title', 'TitleFactory', titleMakers),
    inNamespace('MediaWiki\\Title', 'TitleValue', { ...linkTarget, __construct: takesName }),
    inNamespace('MediaWiki\\Linker', 'LinkTarget', linkTarget),
    inNamespace('MediaWiki\\SpecialPage', 'SpecialPage', {
      getTitleFor: evaluated((call) => unvalidated(call, TITLE, call.arg(1))),
      getSafeTitleFor: orNull((call) => validated(call, TITLE, call.arg(1))),
    }),
    inNamespace('MediaWiki\\User', 'User', user),
    inNamespace('MediaWiki\\User', 'UserFactory', userMakers),
    inNamespace('MediaWiki\\User', 'UserIdentity', { getName: givesName }),
    inNamespace('MediaWiki\\User', 'UserIdentityValue', { getName: givesName, __construct: takesName }),
  ],
};
