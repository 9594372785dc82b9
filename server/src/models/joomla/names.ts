/* Joomla's classes. Most have a name from version 3 beside the one with a namespace. */
import { gives, type Call, type Classes, type ClassModel, type Model, type Value } from '../../plugin';
import { classNamesOf, modelOf, type Service } from '../kit/classes';

/** The first stands for all. */
export type Names = readonly [string, ...string[]];

/** `~` is short for the namespace of the CMS, and `/` for a backslash. */
export function named(list: string): Names {
  const [first = '', ...others] = list.replaceAll('~', 'Joomla/CMS/').replaceAll('/', '\\').trim().split(/\s+/);
  return [first, ...others];
}

export const APPLICATION = named(`~Application/CMSApplication ~Application/CMSApplicationInterface
  ~Application/CMSWebApplicationInterface ~Application/SiteApplication ~Application/AdministratorApplication
  ~Application/ApiApplication ~Application/WebApplication JApplication JApplicationCms JApplicationSite
  JApplicationAdministrator JApplicationWeb`);
export const INPUT = named('Joomla/Input/Input ~Input/Input JInput');
export const DATABASE = named(`Joomla/Database/DatabaseDriver Joomla/Database/DatabaseInterface
  Joomla/Database/Mysqli/MysqliDriver JDatabaseDriver JDatabaseDriverMysqli JDatabase`);
export const QUERY = named('Joomla/Database/DatabaseQuery Joomla/Database/QueryInterface JDatabaseQuery');
export const DOCUMENT = named('~Document/Document ~Document/HtmlDocument JDocument JDocumentHtml');
export const REGISTRY = named('Joomla/Registry/Registry JRegistry JParameter');
export const OBJECT = named('~Object/CMSObject JObject');
export const USER = named('~User/User JUser');
export const URI = named('~Uri/Uri Joomla/Uri/Uri JUri');
export const FORM = named('~Form/Form JForm');
export const TABLE = named('~Table/Table ~Table/Nested JTable JTableNested');
export const MVC_FACTORY = named('~MVC/Factory/MVCFactoryInterface ~MVC/Factory/MVCFactory');
export const LIST_MODEL = named('~MVC/Model/ListModel JModelList');
export const ADMIN_MODEL = named('~MVC/Model/AdminModel JModelAdmin');
export const MODEL = named(`~MVC/Model/BaseDatabaseModel ~MVC/Model/BaseModel ~MVC/Model/ItemModel ~MVC/Model/FormModel
  JModelLegacy JModelItem JModelForm JModel ${[...LIST_MODEL, ...ADMIN_MODEL].join(' ')}`);
export const VIEW = named(`~MVC/View/HtmlView ~MVC/View/AbstractView ~MVC/View/ListView ~MVC/View/FormView
  ~MVC/View/CategoryView ~MVC/View/CategoriesView ~MVC/View/JsonView JViewLegacy JViewCategory JViewCategories JView`);
export const CONTROLLER = named(`~MVC/Controller/BaseController ~MVC/Controller/FormController
  ~MVC/Controller/AdminController ~MVC/Controller/ApiController JControllerLegacy JControllerForm JControllerAdmin
  JController`);
export const PLUGIN = named('~Plugin/CMSPlugin JPlugin');
export const FIELD = named(`~Form/FormField ~Form/Field/ListField ~Form/Field/TextField JFormField JFormFieldList
  JFormFieldText`);
/** What the model knows only to have harmless results, such as a date or the language. */
export const HARMLESS = named(`~Language/Language JLanguage ~Date/Date JDate ~Menu/AbstractMenu JMenu
  ~Pagination/Pagination JPagination ~Pathway/Pathway JPathway`);

export const givesA = ([name]: Names): ReturnType<typeof gives> => gives(name);

export interface Family extends Service, Pick<ClassModel, 'properties' | 'writes'> {
  readonly names: Names;
}

/** Each name gets the methods itself, so that the model wins over the framework's source. */
export function families(...all: readonly Family[]): Pick<Model, 'classes' | 'methodNamed'> {
  const related = all.map(({ names: [first, ...others], properties, writes }): Classes => ({
    [first]: { properties, writes },
    ...Object.fromEntries(others.map((name) => [name, { parents: [first] }])),
  }));
  return modelOf(all, ...related);
}

export function lineageOf(call: Pick<Call, 'lineage'>, object: Value): string[] {
  return [...new Set(classNamesOf(object).flatMap((name) => call.lineage(name)))];
}

export function isA(call: Pick<Call, 'lineage'>, object: Value, names: Names): boolean {
  const lineage = lineageOf(call, object);
  return names.some((name) => lineage.includes(name.toLowerCase()));
}

const FRAMEWORK_CLASS =
  /^joomla\\(?:cms|database|input|registry|event)\\|^j(?:model|view|controller|table|application)(?:legacy|list|admin|item|form|nested|cms)?$|^jobject$/;

/** The classes of an object and its ancestors, without Joomla's own. */
export function ownClassesOf(call: Pick<Call, 'lineage'>, object: Value): string[] {
  return lineageOf(call, object).filter((name) => !FRAMEWORK_CLASS.test(name));
}

/** Code that uses the old names is taken to run on version 3. */
export function isVersion3(call: Call): boolean {
  return lineageOf(call, call.owner).some((name) => /^j[a-z]+$/.test(name) && FRAMEWORK_CLASS.test(name));
}
