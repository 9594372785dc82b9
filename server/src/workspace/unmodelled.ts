/* The frameworks and template languages that have no model or whose model may not be in use, and what shows that a project uses one. */

export interface Unmodelled {
  /** As `acknowledged` in phaint.json names it. */
  readonly id: string;
  readonly title: string;
  readonly isTemplateLanguage?: boolean;
  /** The versions that do have a model. Its detection asks for more than these signs. */
  readonly modelled?: string;
  /** Those that its notice stands for as well. */
  readonly builtOn?: readonly string[];
  /** A package that a composer.json requires or is, or its type. Components that work alone are left out. */
  readonly packages?: RegExp;
  /** The path of a file that a copy of it has, or a module for it. */
  readonly files?: RegExp;
  /** Lower-case: `child extends parent`, or a call `class::method`, that only its applications have. */
  readonly code?: RegExp;
  /** The same, or `defined NAME` for a guard against direct requests. A borrowed file has these too, so it takes several. */
  readonly habits?: RegExp;
}

const FRAMEWORKS: readonly Unmodelled[] = [
  {
    id: 'codeigniter',
    title: 'CodeIgniter',
    modelled: '2 to 4',
    packages: /^codeigniter4?\/(?:framework|codeigniter4|appstarter)$|^codeigniter-|^bcit-ci\/codeigniter$/,
    files: /(?:^|\/)(?:core|codeigniter|system)\/CodeIgniter\.php$/,
    code: / extends (?:(?:ci|mx)_(?:controller|model)|codeigniter\\(?:controller|model|restful\\\w+))$/,
    habits: /^defined BASEPATH$| extends my_(?:controller|model)$/,
  },
  {
    id: 'yii',
    title: 'Yii',
    modelled: '2',
    packages: /^yiisoft\/(?:yii2?|yii2-dev|yii-http)$|^yii2-extension$/,
    files: /(?:^|\/)(?:YiiBase|BaseYii)\.php$/,
    code: / extends (?:yii\\(?:web|rest|base|db)\\(?:\w*controller|action|module|widget|activerecord)|ccontroller|cwebmodule|cactiverecord)$|^yii::createwebapplication$|^yii\\web\\application::/,
    habits: /^yii::/,
  },
  {
    id: 'cakephp',
    title: 'CakePHP',
    modelled: '2 to 5',
    packages: /^cakephp\/cakephp$|^cakephp-plugin$/,
    files: /(?:^|\/)(?:Cake\/Controller\/Controller|cake\/libs\/controller\/controller)\.php$/,
    code: / extends cake\\(?:controller\\\w+|http\\baseapplication|view\\\w+)$/,
    habits: /^(?:app::uses|classregistry::init)$/,
  },
  {
    id: 'drupal',
    title: 'Drupal',
    modelled: '7 to 11',
    packages: /^drupal\/(?:core|core-recommended|drupal)$|^drupal-(?:custom-)?(?:core|module|theme|profile)$/,
    files: /(?:^|\/)(?:core\/lib\/Drupal\.php|modules\/system\/system\.module)$/,
    code: / extends drupal\\core\\/,
    habits: /^(?:drupal::|drupal_(?:get_form|set_message|goto)$)/,
  },
  {
    id: 'joomla',
    title: 'Joomla',
    modelled: '3 to 5',
    packages: /^joomla\/(?:joomla-)?cms$|^joomla-(?:component|module|plugin|template)$/,
    files: /(?:^|\/)libraries\/(?:src\/Application\/CMSApplication|joomla\/factory)\.php$/,
    code: / extends (?:joomla\\cms\\(?:mvc|plugin|dispatcher)\\|j(?:controller(?:legacy|form|admin)?|viewlegacy|plugin)$)/,
    habits: /^defined (?:_JEXEC|_VALID_MOS)$|^(?:jfactory|joomla\\cms\\factory)::/,
  },
  {
    id: 'nette',
    title: 'Nette',
    packages: /^nette\/(?:application|nette)$/,
    files: /(?:^|\/)nette\/(?:.*\/)?Application\/UI\/Presenter\.php$/i,
    code: / extends nette\\application\\ui\\/,
  },
  {
    id: 'laminas',
    title: 'Laminas MVC or Zend Framework',
    packages:
      /^laminas\/laminas-mvc$|^zendframework\/(?:zend-mvc|zendframework1?)$|^shardj\/zf1-future$|^zf1s?\/(?:zf1|zend-controller)$/,
    files: /(?:^|\/)Zend\/(?:Controller\/Front|Mvc\/Application)\.php$/,
    code: / extends (?:(?:laminas|zend)\\mvc\\controller\\\w+|zend_(?:controller_action|rest_controller))$/,
  },
  // From version 3 on, Slim has PSR-7's requests, which have a model.
  { id: 'slim2', title: 'Slim 2', code: /^slim\\slim::| extends slim\\slim$/ },
  {
    id: 'phalcon',
    title: 'Phalcon',
    packages: /^ext-phalcon$|^phalcon\/(?:c?phalcon)$/,
    code: / extends phalcon\\mvc\\controller$|^phalcon\\mvc\\(?:application|micro)::/,
  },
  {
    id: 'fuelphp',
    title: 'FuelPHP',
    packages: /^fuel\/(?:core|fuel)$|^fuel(?:php)?-(?:package|module|component)$/,
    files: /(?:^|\/)fuel\/(?:core|app)\/bootstrap\.php$/,
    code: / extends fuel\\core\\controller/,
    habits: /^(?:fuel\\core\\)?(?:view|response)::forge$/,
  },
  {
    id: 'kohana',
    title: 'Kohana',
    packages: /^(?:kohana\/(?:core|kohana)|koseven\/koseven|kohana-module)$/,
    files: /(?:^|\/)classes\/kohana\/core\.php$/i,
    habits: /^defined SYSPATH$|^kohana::/,
  },
  {
    id: 'fat-free',
    title: 'Fat-Free',
    packages: /^(?:bcosca|f3-factory)\/fatfree(?:-core)?$/,
    code: /^f3::(?:route|run)$| extends prefab$/,
    habits: /^base::instance$/,
  },
  {
    id: 'flight',
    title: 'Flight',
    packages: /^(?:mikecao\/flight|flightphp\/core)$/,
    code: /^flight::(?:route|start)$|^flight\\engine::/,
  },
  {
    id: 'thinkphp',
    title: 'ThinkPHP',
    packages: /^topthink\/(?:framework|think|thinkphp)$/,
    files: /(?:^|\/)(?:ThinkPHP\/ThinkPHP|thinkphp\/base)\.php$/,
    code: / extends think\\controller$/,
    habits: /^think\\(?:facade\\\w+|db)::/,
  },
  {
    id: 'magento',
    title: 'Magento',
    builtOn: ['laminas'],
    packages: /^magento\/(?:framework|product-\w+-edition)$|^magento2?-(?:module|theme)$|^openmage\/magento-lts$/,
    files: /(?:^|\/)app\/Mage\.php$/,
    code: / extends (?:magento\\(?:framework|backend)\\|mage_(?:core|adminhtml)_)/,
    habits: /^mage::/,
  },
  {
    id: 'prestashop',
    title: 'PrestaShop',
    packages: /^prestashop\/prestashop$|^prestashop-(?:module|theme)$/,
    files: /(?:^|\/)classes\/PrestaShopAutoload\.php$/,
    code: / extends (?:module(?:front|admin)controller|paymentmodule|frontcontrollercore|prestashopbundle\\controller\\.*)$/,
    habits: /^defined _PS_VERSION_$|^tools::getvalue$/,
  },
  {
    id: 'opencart',
    title: 'OpenCart',
    packages: /^opencart\/opencart$/,
    files: /(?:^|\/)(?:system\/engine\/registry|catalog\/controller\/\w+\/[\w/]+)\.php$/,
    code: / extends opencart\\system\\engine\\|^controller(?:extension|module|payment)\w+ extends controller$/,
  },
  {
    id: 'moodle',
    title: 'Moodle',
    packages: /^moodle\/moodle$|^moodle-/,
    files: /(?:^|\/)lib\/moodlelib\.php$/,
    code: / extends moodleform(?:_mod)?$/,
    habits: /^defined MOODLE_INTERNAL$|^moodle_url::/,
  },
  {
    id: 'silverstripe',
    title: 'Silverstripe',
    packages: /^silverstripe\/(?:framework|cms|recipe-(?:cms|core))$|^silverstripe-(?:vendormodule|module|theme)$/,
    code: / extends (?:silverstripe\\(?:control|cms|orm)\\|(?:page_controller|sitetree)$)/,
  },
  {
    id: 'craft',
    title: 'Craft CMS',
    builtOn: ['yii'],
    packages: /^craftcms\/cms$|^craft-plugin$/,
    code: / extends craft\\(?:web\\controller|base\\plugin)$/,
  },
  {
    id: 'concrete',
    title: 'Concrete CMS',
    packages: /^concrete(?:5|cms)\/(?:core|concrete5)$|^concrete5?-(?:package|block|theme)$/,
    code: / extends concrete\\core\\/,
    habits: /^defined C5_EXECUTE$/,
  },
  {
    id: 'symfony1',
    title: 'symfony 1',
    packages: /\/symfony1$/,
    code: / extends sf(?:actions?|components|projectconfiguration)$/,
  },
  {
    id: 'nextcloud',
    title: 'Nextcloud or ownCloud',
    code: / extends ocp\\appframework\\(?:\w*controller|app)$/,
  },
  { id: 'phpbb', title: 'phpBB', packages: /^phpbb\/phpbb$|^phpbb-extension$/, habits: /^defined IN_PHPBB$/ },
  { id: 'mybb', title: 'MyBB', files: /(?:^|\/)inc\/class_datacache\.php$/, habits: /^defined IN_MYBB$/ },
  {
    id: 'xoops',
    title: 'XOOPS',
    code: / extends xoops(?:persistable)?object(?:handler)?$/,
    habits: /^defined XOOPS_ROOT_PATH$/,
  },
  {
    id: 'bitrix',
    title: 'Bitrix',
    packages: /^bitrix-(?:d7-)?(?:module|component)$/,
    code: / extends cbitrixcomponent$/,
    habits: /^defined B_PROLOG_INCLUDED$/,
  },
  {
    id: 'modx',
    title: 'MODX',
    packages: /^modx\/revolution$/,
    code: / extends (?:modx\\revolution\\.*|mod(?:extra)?managercontroller)$/,
  },
  {
    id: 'processwire',
    title: 'ProcessWire',
    packages: /^processwire\/processwire$|^pw-module$/,
    code: / extends (?:processwire\\)?wiredata$/,
  },
  {
    id: 'kirby',
    title: 'Kirby',
    packages: /^getkirby\/cms$|^kirby-plugin$/,
    code: /^(?:kirby|kirby\\cms\\app)::plugin$/,
  },
  {
    id: 'grav',
    title: 'Grav',
    packages: /^getgrav\/grav$|^grav-(?:plugin|theme)$/,
    code: / extends grav\\common\\(?:plugin|theme)$/,
  },
  { id: 'flow', title: 'Neos Flow', packages: /^neos\/(?:flow|neos)$/, code: / extends neos\\flow\\mvc\\controller\\/ },
  { id: 'hyperf', title: 'Hyperf', packages: /^hyperf\/http-server$/ },
  { id: 'webman', title: 'Webman', packages: /^workerman\/webman(?:-framework)?$/ },
  { id: 'spiral', title: 'Spiral', packages: /^spiral\/framework$/ },
  { id: 'tempest', title: 'Tempest', packages: /^tempest\/(?:framework|router)$/ },
  { id: 'leaf', title: 'Leaf', packages: /^leafs\/leaf$/, code: /^leaf\\app::/ },
  { id: 'yaf', title: 'Yaf', packages: /^ext-yaf$/, code: / extends yaf[_\\]controller_abstract$/ },
  { id: 'prado', title: 'PRADO', packages: /^pradosoft\/prado$/, code: / extends (?:prado\\web\\ui\\)?tpage$/ },
  { id: 'lithium', title: 'li3', packages: /^unionofrad\/lithium$/, code: / extends lithium\\action\\controller$/ },
];

const TEMPLATE_LANGUAGES: readonly Unmodelled[] = [
  { id: 'latte', title: 'Latte', packages: /^latte\/latte$/, files: /\.latte$/, code: /^latte\\engine::/ },
  { id: 'volt', title: 'Volt', files: /\.volt$/ },
  // Their files alone are no sign, since browsers run them too.
  {
    id: 'mustache',
    title: 'Mustache or Handlebars',
    packages:
      /^(?:mustache\/mustache|zordius\/lightncandy|(?:xamin|salesforce)\/handlebars[.-]php|devtheorem\/php-handlebars)$/,
    code: /^(?:mustache[_\\]engine|(?:lightncandy\\)?lightncandy|handlebars\\handlebars)::|^mediawiki\\html\\templateparser::/,
  },
  { id: 'plates', title: 'Plates', packages: /^league\/plates$/, code: /^league\\plates\\engine::/ },
  { id: 'fluid', title: 'Fluid', packages: /^typo3fluid\/fluid$/ },
  { id: 'phptal', title: 'PHPTAL', packages: /^phptal\/phptal$/, code: /^phptal::__construct$/ },
  { id: 'dwoo', title: 'Dwoo', packages: /^dwoo\/dwoo$/, code: /^dwoo(?:[_\\]core)?::__construct$/ },
  { id: 'fenom', title: 'Fenom', packages: /^fenom\/fenom$/, code: /^fenom::factory$/ },
  { id: 'raintpl', title: 'RainTPL', packages: /^rain\/raintpl$/, code: /^(?:raintpl|rain\\tpl)::__construct$/ },
  { id: 'pug', title: 'Pug', packages: /^(?:pug-php\/pug|phug\/phug)$/, code: /^(?:pug\\pug|phug\\phug)::/ },
  { id: 'liquid', title: 'Liquid', packages: /^(?:liquid|keepsuit)\/liquid$/, code: /^liquid\\template::/ },
  { id: 'antlers', title: 'Antlers', files: /\.antlers\.html$/ },
].map((each) => ({ ...each, isTemplateLanguage: true }));

export const UNMODELLED: readonly Unmodelled[] = [...FRAMEWORKS, ...TEMPLATE_LANGUAGES];

/** Templates whose extension says nothing: the id, the names that they have, and what only they hold. */
export const TEMPLATE_TEXTS: readonly (readonly [id: string, names: RegExp, text: RegExp])[] = [
  ['fluid', /\.html$/i, /typo3\.org\/ns\/TYPO3|<f:(?:section|layout|render|if|for|format\.\w+)[\s>]/],
];

export function unmodelledBy(sign: 'packages' | 'files' | 'code' | 'habits', text: string): string[] {
  return UNMODELLED.filter((each) => each[sign]?.test(text)).map(({ id }) => id);
}
