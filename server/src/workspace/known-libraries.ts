/* Libraries that are often copied into a project without their licence or their `composer.json`. */

/** The name of its folder, and an entry in it that the project's own folder of that name would not have. */
const FOLDERS: readonly (readonly [name: RegExp, entry: RegExp])[] = [
  [/^action-scheduler/i, /^action-scheduler\.php$/],
  [/^adodb/i, /^adodb\.inc\.php$/],
  [/^cmb2/i, /^init\.php$/],
  [/^dompdf/i, /^(?:dompdf_config\.inc|autoload\.inc)\.php$/],
  [/^dwoo/i, /^dwooAutoload\.php$/],
  [/^fpd[fi]/i, /^fpd[fi]\.php$/],
  [/^(?:freemius|wordpress-sdk)/i, /^start\.php$/],
  [/^geshi/i, /^geshi\.php$/],
  [/^(?:get)?id3/i, /^getid3\.php$/],
  [/^guzzle/i, /^(?:HandlerStack\.php|Psr7|psr7)$/],
  [/^html2pdf/i, /^html2pdf\.class\.php$/],
  [/^htmlpurifier/i, /^(?:HTMLPurifier(?:\.\w+)?|Lexer)\.php$/],
  [/^jpgraph/i, /^(?:jpgraph\.php|src)$/],
  [/^mpdf/i, /^(?:mpdf\.php|ttfonts|vendor)$/i],
  [/^nusoap/i, /^nusoap\.php$/],
  [/^pchart/i, /^(?:class|pData\.class(?:\.php)?)$/],
  [/^pear$/i, /^(?:PEAR5?|Exception)\.php$/],
  [/^php(?:excel|spreadsheet)/i, /^(?:IOFactory\.php|PHPExcel(?:\.php)?|Classes)$/],
  [/^php-?mailer/i, /^(?:class\.phpmailer\.php|PHPMailer\.php|src)$/],
  [/^phpseclib/i, /^Crypt$/],
  [/^plugin-update-checker/i, /^plugin-update-checker\.php$/],
  [/^random_compat/i, /^random\.php$/],
  [/^redux/i, /^(?:redux-)?framework\.php$/],
  [/^requests$/i, /^IDNAEncoder\.php$/],
  [/^simplepie/i, /^(?:IRI\.php|library)$/],
  [/^smarty/i, /^(?:Smarty\.class\.php|libs)$/],
  [/^sodium_compat/i, /^autoload\.php$/],
  [/^swift/i, /^swift_required\.php$/],
  [/^tcpdf/i, /^tcpdf\.php$/],
  [/^twig$/i, /^TokenStream\.php$/],
  [/^zend$/i, /^(?:Loader|Exception)\.php$/],
];

/** The name of one that comes as a single file, and that file's. */
const FILES: readonly (readonly [name: RegExp, file: RegExp])[] = [
  [/^dwoo/i, /^Dwoo\.compiled\.php$/],
  [/^[tu]?fpdf/i, /^[tu]?fpdf\.php$/],
  [/^htmlawed/i, /^htmLawed\.php$/],
  [/^htmlpurifier/i, /^HTMLPurifier\.standalone\.php$/],
  [/^nusoap/i, /^nusoap\.php$/],
  [/^parsedown/i, /^Parsedown\.php$/],
  [/^pclzip/i, /^(?:class-pclzip|pclzip\.lib)\.php$/],
  [/^php-?mailer/i, /^class\.phpmailer\.php$/],
  [/^simple_?html_?dom/i, /^simple_html_dom\.php$/],
  [/^simplepie/i, /^(?:class-simplepie\.php|simplepie\.inc)$/],
];

/** The pattern of the library's name. `names` are a file's, or a folder's and those of its entries. */
export function knownLibraryIn([own = '', ...entries]: readonly string[], isFile: boolean): RegExp | undefined {
  if (isFile) return FILES.find(([, file]) => file.test(own))?.[0];
  return FOLDERS.find(([name, entry]) => name.test(own) && entries.some((each) => entry.test(each)))?.[0];
}
