/* The names of Yii's classes, and their parents for a project without its source. */
import { each, type Classes } from '../../plugin';

export const OBJECT = 'yii\\base\\BaseObject';
export const COMPONENT = 'yii\\base\\Component';
export const MODEL = 'yii\\base\\Model';
export const DYNAMIC_MODEL = 'yii\\base\\DynamicModel';
export const BASE_RECORD = 'yii\\db\\BaseActiveRecord';
export const RECORD = 'yii\\db\\ActiveRecord';
export const QUERY = 'yii\\db\\Query';
export const ACTIVE_QUERY = 'yii\\db\\ActiveQuery';
/** Stands for the queries of MongoDB, Redis and Elasticsearch, which have no SQL. */
export const OTHER_QUERY = 'yii\\mongodb\\ActiveQuery';
export const CONNECTION = 'yii\\db\\Connection';
export const MODULE = 'yii\\base\\Module';
export const APPLICATION = 'yii\\web\\Application';
export const BASE_CONTROLLER = 'yii\\base\\Controller';
export const CONTROLLER = 'yii\\web\\Controller';
export const REST_CONTROLLER = 'yii\\rest\\Controller';
export const CONSOLE_CONTROLLER = 'yii\\console\\Controller';
export const ACTION = 'yii\\base\\Action';
export const REST_ACTION = 'yii\\rest\\Action';
export const REQUEST = 'yii\\web\\Request';
export const RESPONSE = 'yii\\web\\Response';
export const SESSION = 'yii\\web\\Session';
export const USER = 'yii\\web\\User';
export const UPLOAD = 'yii\\web\\UploadedFile';
/** An upload whose extension a rule has limited. Yii has no such class. */
export const CHECKED_UPLOAD = 'yii\\web\\Checked\\UploadedFile';
export const VIEW = 'yii\\web\\View';
export const WIDGET = 'yii\\base\\Widget';
export const FORMATTER = 'yii\\i18n\\Formatter';
export const URL_MANAGER = 'yii\\web\\UrlManager';
export const MAILER = 'yii\\mail\\BaseMailer';
export const CACHE = 'yii\\caching\\Cache';
export const SECURITY = 'yii\\base\\Security';

/** A helper's code is in a base class, so that applications can replace the helper. */
export const helper = (name: string): string[] => [`yii\\helpers\\${name}`, `yii\\helpers\\Base${name}`];

const extending = (parent: string, names: string): Classes => each(names, { parents: [parent] });
const inBootstrap = (names: string): string =>
  ['', '4', '5'].map((version) => names.replace(/\w+/g, `yii\\bootstrap${version}\\$&`)).join(' ');

export const hierarchy: readonly Classes[] = [
  extending('yii\\BaseYii', 'Yii'),
  extending(OBJECT, `${COMPONENT} yii\\base\\Object yii\\base\\Behavior yii\\base\\Event ${UPLOAD}`),
  extending(COMPONENT, `${MODEL} ${MODULE} ${BASE_CONTROLLER} ${ACTION} ${WIDGET} yii\\validators\\Validator`),
  extending('yii\\base\\Behavior', 'yii\\base\\ActionFilter'),
  extending(MODEL, `${BASE_RECORD} ${DYNAMIC_MODEL} yii\\gii\\Generator`),
  extending(
    BASE_RECORD,
    `${RECORD} yii\\mongodb\\ActiveRecord yii\\redis\\ActiveRecord yii\\elasticsearch\\ActiveRecord`,
  ),
  extending(BASE_RECORD, 'hightman\\xunsearch\\ActiveRecord'),
  // Applications extend the records and controllers of packages too.
  extending(
    RECORD,
    String.raw`yii\sphinx\ActiveRecord dektrium\user\models\User dektrium\user\models\Profile Da\User\Model\User
    Da\User\Model\Profile mdm\admin\models\User kartik\tree\models\Tree craft\db\ActiveRecord`,
  ),
  extending(CONTROLLER, 'craft\\web\\Controller'),
  extending(QUERY, `${ACTIVE_QUERY} yii\\sphinx\\Query`),
  extending(OTHER_QUERY, 'yii\\redis\\ActiveQuery yii\\elasticsearch\\ActiveQuery yii\\mongodb\\Query'),
  extending(MODULE, 'yii\\base\\Application'),
  extending('yii\\base\\Application', `${APPLICATION} yii\\console\\Application`),
  extending(BASE_CONTROLLER, `${CONTROLLER} ${CONSOLE_CONTROLLER}`),
  extending(CONTROLLER, REST_CONTROLLER),
  extending(REST_CONTROLLER, 'yii\\rest\\ActiveController'),
  extending(CONSOLE_CONTROLLER, 'yii\\console\\controllers\\MigrateController'),
  extending(ACTION, `${REST_ACTION} yii\\web\\ErrorAction yii\\web\\ViewAction yii\\captcha\\CaptchaAction`),
  extending(REST_ACTION, 'Index View Create Update Delete'.replace(/\w+/g, 'yii\\rest\\$&Action')),
  extending(UPLOAD, CHECKED_UPLOAD),
  extending(SESSION, 'yii\\web\\DbSession yii\\web\\CacheSession yii\\redis\\Session'),
  extending(CACHE, 'yii\\caching\\FileCache yii\\caching\\DbCache yii\\caching\\MemCache yii\\redis\\Cache'),
  extending(MAILER, 'yii\\swiftmailer\\Mailer yii\\symfonymailer\\Mailer'),
  extending('yii\\helpers\\Html', `${inBootstrap('Html')} kartik\\helpers\\Html`),
  extending(
    WIDGET,
    `yii\\grid\\GridView yii\\captcha\\Captcha yii\\jui\\Widget yii\\jui\\InputWidget kartik\\grid\\GridView kartik\\detail\\DetailView
    ${'DetailView ListView BaseListView InputWidget ActiveForm Menu Breadcrumbs LinkPager Pjax Block'.replace(/\w+/g, 'yii\\widgets\\$&')}
    ${inBootstrap('Widget InputWidget Alert Modal Nav NavBar Tabs Dropdown Button Breadcrumbs LinkPager')}`,
  ),
  extending(
    'yii\\widgets\\ActiveForm',
    `${inBootstrap('ActiveForm')} kartik\\form\\ActiveForm kartik\\widgets\\ActiveForm`,
  ),
  extending('yii\\widgets\\ActiveField', `${inBootstrap('ActiveField')} kartik\\form\\ActiveField`),
];

/** `PostTag` gives `post-tag` or `post_tag`. */
export function inWords(name: string, separator: string): string {
  return name.replace(/(?<=[^A-Z_])[A-Z]/g, `${separator}$&`).toLowerCase();
}

/** The advanced template has several applications side by side. Code outside them may serve any. */
export const APPLICATIONS = ['frontend', 'backend', 'api'];

export function applicationOf(path: string): string {
  return (
    path
      .split('/')
      .slice(0, 2)
      .find((folder) => APPLICATIONS.includes(folder)) ?? ''
  );
}
