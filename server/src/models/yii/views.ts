/* The object that `$this` is in a view, and what views leave for their layout. Mails are views too. */
import {
  arrayOf,
  CLEAN,
  constant,
  definite,
  each,
  EMPTY_ARRAY,
  gives,
  isDefinite,
  join,
  joinAll,
  Kind,
  modify,
  partAt,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Surroundings,
  type Value,
  type View,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { tag } from './html';
import { CONTROLLER, MAILER, VIEW } from './names';
import { asText, RECEIVER } from './objects';
import { leave, left } from './shared';
import {
  besideCaller,
  controllerFolders,
  foldersOfAnyController,
  renderEach,
  renderView,
  VIEW_FILE,
} from './view-files';

const VIEWS = [VIEW, 'yii\\base\\View'];
const MESSAGE = 'yii\\mail\\MessageInterface';
const NO_PAGE = 'Yii view that is no page';
/** Mails in plain text, and the templates from which Gii writes code. */
const NO_PAGES =
  /(?:^|\/)mail\/(?:.*[-/_.])?text(?:\.php$|\/)|(?:^|\/)(?:generators?|gii)\/(?:.*\/)?(?:default|templates?)\//;

/** It is the one object that the view has been given, so that what the view sets replaces what was there. */
const phpView: View = {
  variable: (name, surroundings) =>
    name === 'this' ? modify(surroundings.instance(VIEW), { objects: [] }) : undefined,
};

const isInView = ({ callerPath }: Surroundings): boolean => VIEW_FILE.test(callerPath);

/** A partial view goes on with the same object. */
const renders: CallModel = {
  evaluate(call) {
    const { owner } = call;
    if (isInView(call))
      return renderView(call, 0, besideCaller(call), call.arg(1), arrayOf(new Map([['this', owner]])));
    const folders = [...controllerFolders(call, call.arg(2)), ...besideCaller(call), ...foldersOfAnyController(call)];
    return renderView(call, 0, folders, call.arg(1));
  },
};

/** What a view sets is there for the layout. What other code sets is there for any view. */
function kept(name: string): Record<'reads' | 'writes', CallModel> {
  const [byView, byCode] = [`${name} from a view`, `${name} of views`];
  return {
    reads: {
      evaluate(call) {
        const own = call.fieldsSet(call.owner).get(name);
        if (own && isDefinite(own)) return own;
        const isLayout = /(?:^|\/)layouts\//.test(call.callerPath);
        return joinAll([call.field(call.owner, name), left(call, byCode), isLayout ? left(call, byView) : UNKNOWN]);
      },
    },
    writes: { evaluate: (call) => void leave(call, isInView(call) ? byView : byCode, call.arg(1)) },
  };
}

const [title, params] = [kept('title'), kept('params')];

/** The controller whose folder the view is in. */
function context(call: Call): Value {
  const [, id = ''] = /(?:^|\/)views\/([\w-]+)\/[^/]+$/.exec(call.callerPath) ?? [];
  const classNames = id === '' ? [] : call.classesEndingIn(`${id.replaceAll('-', '')}Controller`);
  if (classNames.length === 1) return call.instance(classNames.join());
  return id === '' ? UNKNOWN : call.instance(CONTROLLER);
}

function inElement(name: string): CallModel {
  return {
    evaluate(call) {
      call.check(0, Kind.Html, tag(call, constant(name), call.arg(0), EMPTY_ARRAY));
      return UNKNOWN;
    },
  };
}

const registersScript: CallModel = {
  evaluate(call) {
    call.check(0, Kind.Html, tag(call, constant('script'), UNKNOWN, arrayOf(new Map([['src', asText(call.arg(0))]]))));
    return UNKNOWN;
  },
};

const compose: CallModel = {
  evaluate(call) {
    const names = call.arg(0).shape ? definite(partAt(call.arg(0), 'html')) : call.arg(0);
    call.check(0, Kind.Path, names);
    renderEach(call, names, ['mail', ''], call.arg(1).shape ? call.arg(1) : join(definite(call.arg(1)), EMPTY_ARRAY));
    return call.instance(MESSAGE);
  },
};

export const views: Model = {
  viewAt: (path) => (VIEW_FILE.test(path) ? phpView : undefined),
  rolesOf: ({ path }) => (NO_PAGES.test(path) ? [NO_PAGE] : []),
  roles: { [NO_PAGE]: { mutes: Kind.Html } },
  ...modelOf(
    [
      {
        names: VIEWS,
        methods: {
          ...each('render renderAjax renderFile renderPhpFile beginContent', renders),
          renderDynamic: { ...CLEAN, sinks: { 0: Kind.Code } },
          registerJs: inElement('script'),
          registerCss: inElement('style'),
          registerJsFile: registersScript,
        },
        otherwise: () => CLEAN,
      },
      { names: ['yii\\web\\JsExpression'], methods: { __construct: inElement('script'), __toString: CLEAN } },
      { names: [MAILER, 'yii\\mail\\MailerInterface'], methods: { compose }, otherwise: () => CLEAN },
      {
        names: [MESSAGE],
        methods: {
          setHtmlBody: gives(MESSAGE, { 0: Kind.Html }),
          ...each('attach embed', gives(MESSAGE, { 0: Kind.FileAccess })),
          send: { returns: 'bool' },
        },
        otherwise: () => RECEIVER,
      },
    ],
    each(VIEWS.join(' '), {
      isGeneric: true,
      properties: { title: title.reads, params: params.reads, context: { evaluate: context }, blocks: CLEAN },
      writes: { title: title.writes, params: params.writes },
    }),
  ),
};
