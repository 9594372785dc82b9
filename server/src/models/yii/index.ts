import { hasFile, hasPackage, type FrameworkModel } from '../kit/framework';
import { application } from './application';
import { commands } from './commands';
import { controllers } from './controllers';
import { crud } from './crud';
import { fixes } from './fixes';
import { formatter } from './formatter';
import { forms } from './forms';
import { helpers } from './helpers';
import { html } from './html';
import { hierarchy } from './names';
import { objects } from './objects';
import { providers } from './providers';
import { queries } from './queries';
import { records } from './records';
import { requests } from './requests';
import { responses } from './responses';
import { uploads } from './uploads';
import { urls } from './urls';
import { views } from './views';
import { widgets } from './widgets';

/** A module without a `composer.json` has classes that extend Yii's. Deeper down, they are an integration. */
const OWN_CLASSES = [
  /^(?:[\w-]+\/)?controllers\/.*Controller\.php$/,
  /^(?:src\/)?(?:\w*Module|(?:actions|widgets|models)\/\w+)\.php$/,
];
const EXTENDS_YII =
  /\b(?:use|extends)\s+\\?yii\\(?:web|rest|base|db)\\(?:\w*Controller|Action|Module|Widget|ActiveRecord)\b/;

export const yii: FrameworkModel = {
  isUsedBy: (project) =>
    hasPackage(project, /^yiisoft\/yii2(?:-dev|-app-\w+)?$|^yii2-(?:extension|module)$/) ||
    hasFile(project, /(?:^|\/)(?:web\/index\.php|yii)$/, /\byii\\(?:web|console)\\Application\b/) ||
    OWN_CLASSES.some((path) => hasFile(project, path, EXTENDS_YII)),
  models: ({ tables }) => [
    { classes: hierarchy },
    objects,
    application,
    requests,
    responses,
    ...controllers,
    views,
    widgets,
    forms(tables),
    records(tables),
    crud,
    queries,
    providers,
    commands(tables),
    uploads,
    html,
    urls,
    formatter,
    helpers,
    fixes,
  ],
};
