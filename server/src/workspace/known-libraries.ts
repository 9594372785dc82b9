/* Libraries that are often copied into a project without their licence or their `composer.json`. */

/** The name of its folder, and an entry in it that the project's own folder of that name would not have. */
const FOLDERS: readonly (readonly [name: RegExp, entry: RegExp])[] = [
  [/^action-scheduler/i, /^action-scheduler\.php$/],
  [/^adodb/i, /^adodb\.inc\.php$/],
  [/^cmb2/i, /^init\.php$/],
  [/^csstidy/i, /^class\.csstidy\.php$/],
  [/^dompdf/i, /^(?:dompdf_config\.inc|autoload\.inc)\.php$/],
  [/^dwoo/i, /^dwooAutoload\.php$/],
  [/^elfinder/i, /^(?:php|elFinder\.class\.php)$/],
  [/^f?ckeditor/i, /^f?ckeditor\.js$/],
  [/^fpd[fi]/i, /^fpd[fi]\.php$/],
  [/^(?:freemius|wordpress-sdk)/i, /^start\.php$/],
  [/^geshi/i, /^geshi\.php$/],
  [/^(?:get)?id3/i, /^getid3\.php$/],
  [/^guzzle/i, /^(?:HandlerStack\.php|Psr7|psr7)$/],
  [/^html2pdf/i, /^html2pdf\.class\.php$/],
  [/^htmlpurifier/i, /^(?:HTMLPurifier(?:\.\w+)?|Lexer)\.php$/],
  [/^jpgraph/i, /^(?:jpgraph\.php|src)$/],
  [/^kcfinder/i, /^browse\.php$/],
  [/^magpie/i, /^rss_fetch\.inc$/],
  [/^minify$/i, /^(?:Minify\.php|HTTP)$/],
  [/^mpdf/i, /^(?:mpdf\.php|ttfonts|vendor)$/i],
  [/^mx$/i, /^Modules\.php$/],
  [/^nusoap/i, /^nusoap\.php$/],
  [/^pchart/i, /^(?:class|pData\.class(?:\.php)?)$/],
  [/^pear$/i, /^(?:PEAR5?|Exception)\.php$/],
  [/^php(?:excel|spreadsheet)/i, /^(?:IOFactory\.php|PHPExcel(?:\.php)?|Classes)$/],
  [/^php-?mailer/i, /^(?:class\.phpmailer\.php|PHPMailer\.php|src)$/],
  [/^(?:php)?cas\b/i, /^CAS\.php$/],
  [/^phpqrcode/i, /^qrlib\.php$/],
  [/^phpseclib/i, /^Crypt$/],
  [/^phpword/i, /^(?:IOFactory\.php|PHPWord(?:\.php)?)$/],
  [/^plugin-update-checker/i, /^plugin-update-checker\.php$/],
  [/^random_compat/i, /^random\.php$/],
  [/^redux/i, /^(?:redux-)?framework\.php$/],
  [/^requests$/i, /^IDNAEncoder\.php$/],
  [/^securimage/i, /^securimage\.php$/],
  [/^simplepie/i, /^(?:IRI\.php|library)$/],
  [/^smarty/i, /^(?:Smarty\.class\.php|libs)$/],
  [/^sodium_compat/i, /^autoload\.php$/],
  [/^swift/i, /^swift_required\.php$/],
  [/^tcpdf/i, /^tcpdf\.php$/],
  [/^tiny_?mce/i, /^tiny_?mce(?:\.min)?\.js$/],
  [/^twig$/i, /^TokenStream\.php$/],
  [/^wp-background-process/i, /^(?:classes|wp-async-request\.php)$/],
  [/^xajax/i, /^xajax(?:_core|\.inc\.php)$/],
  [/^zend$/i, /^(?:Loader|Exception)\.php$/],
];

/** The name of one that comes as a single file, and that file's. */
const FILES: readonly (readonly [name: RegExp, file: RegExp])[] = [
  [/^dwoo/i, /^Dwoo\.compiled\.php$/],
  [/^[tu]?fpdf/i, /^[tu]?fpdf\.php$/],
  [/^htmlawed/i, /^htmLawed\.php$/],
  [/^htmlpurifier/i, /^HTMLPurifier\.standalone\.php$/],
  [/^mobile-?detect/i, /^Mobile_Detect\.php$/],
  [/^nusoap/i, /^nusoap\.php$/],
  [/^parsedown/i, /^Parsedown\.php$/],
  [/^pclzip/i, /^(?:class-pclzip|pclzip\.lib)\.php$/],
  [/^php-?mailer/i, /^class\.phpmailer\.php$/],
  [/^phpqrcode/i, /^phpqrcode\.php$/],
  [/^recaptcha/i, /^recaptchalib\.php$/],
  [/^(?:codeigniter-)?rest-?server/i, /^(?:REST_|Rest)Controller\.php$/],
  [/^simple_?html_?dom/i, /^simple_html_dom\.php$/],
  [/^simplepie/i, /^(?:class-simplepie\.php|simplepie\.(?:inc|php))$/i],
  [/^snoopy/i, /^(?:Snoopy\.class|class-snoopy)\.php$/],
  [/^tgm/i, /^class-tgm-plugin-activation\.php$/],
];

/** Frameworks that were meant to be copied: the name, that of its folder, and a file below that. */
const FRAMEWORKS: readonly (readonly [name: RegExp, folder: RegExp, file: string])[] = [
  // Its manual advises to give the folder another name.
  [/^codeigniter|^framework$/i, /sys|codeigniter|^ci\b|framework/i, 'core/CodeIgniter.php'],
  [/^codeigniter|^framework$/i, /^system$/, 'CodeIgniter.php'],
  [/^cakephp/i, /^cake$/i, 'basics.php'],
  [/^yii/i, /^(?:framework|yii.*)$/i, 'YiiBase.php'],
  [/^yii/i, /^(?:framework|yii.*)$/i, 'BaseYii.php'],
  [/^drupal$|^core$/i, /^core$/, 'lib/Drupal.php'],
  [/^contrib$/, /^contrib$/, '../../core/lib/Drupal.php'],
  // Version 7 lies at the root, and keeps the site's own code in `sites`.
  [/^drupal$/i, /^(?:includes|misc|modules|scripts|themes)$/, '../modules/system/system.module'],
  // Extensions install their own libraries beside these.
  [/^joomla-cms$/i, /^(?:src|cms|joomla|legacy|fof)$/, '../../libraries/cms.php'],
  [/^joomla-cms$/i, /^src$/, 'Application/CMSApplication.php'],
  [/^kohana|^koseven/i, /^system$/, 'classes/Kohana/Core.php'],
];

/** The pattern of the framework's name. */
export function knownFrameworkIn(folder: string, has: (file: string) => boolean): RegExp | undefined {
  return FRAMEWORKS.find(([, name, file]) => name.test(folder) && has(file))?.[0];
}

/** The pattern of the library's name. `names` are a file's, or a folder's and those of its entries. */
export function knownLibraryIn([own = '', ...entries]: readonly string[], isFile: boolean): RegExp | undefined {
  if (isFile) return FILES.find(([, file]) => file.test(own))?.[0];
  return FOLDERS.find(([name, entry]) => name.test(own) && entries.some((each) => entry.test(each)))?.[0];
}
