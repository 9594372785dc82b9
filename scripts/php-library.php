<?php
// Writes the signatures of PHP's own functions and methods, as its reflection gives them.
// Usage: npm run php-library

const EXTENSIONS = [
    'bcmath', 'bz2', 'calendar', 'Core', 'ctype', 'curl', 'date', 'dom', 'exif', 'fileinfo', 'filter', 'ftp', 'gd',
    'gettext', 'gmp', 'hash', 'iconv', 'intl', 'json', 'ldap', 'libxml', 'mbstring', 'mysqli', 'openssl', 'pcntl',
    'pcre', 'PDO', 'pgsql', 'Phar', 'posix', 'random', 'Reflection', 'session', 'SimpleXML', 'soap', 'sockets',
    'sodium', 'SPL', 'sqlite3', 'standard', 'tokenizer', 'xml', 'xmlreader', 'xmlwriter', 'xsl', 'zip', 'zlib',
];
// The constants that models look at. Many others differ from one machine to the next.
const CURL_OPTIONS = 'URL|PROXY|(HTTP|PROXY)HEADER|USERAGENT|REFERER|COOKIE(FILE|JAR)?|CUSTOMREQUEST|UNIX_SOCKET_PATH'
    . '|(WRITE|READ|HEADER|PROGRESS)FUNCTION';
const CONSTANTS = '/^(E_USER_ERROR$|ENT_|EXTR_|FILTER_|INPUT_|JSON_|PATHINFO_|PHP_URL_|PHP_EOL$|DIRECTORY_SEPARATOR$|CURLOPT_(' . CURL_OPTIONS . ')$)/';

function describe(ReflectionFunctionAbstract $function): string
{
    $parameters = array_map(
        fn (ReflectionParameter $parameter) => $parameter->getType() . ' '
            . ($parameter->isPassedByReference() ? '&' : '') . ($parameter->isVariadic() ? '...' : '') . $parameter->name,
        $function->getParameters(),
    );
    return implode(',', $parameters) . ':' . ($function->getReturnType() ?? $function->getTentativeReturnType());
}

$missing = array_filter(EXTENSIONS, fn ($name) => !extension_loaded($name));
if ($missing) {
    fwrite(STDERR, 'Install these PHP extensions first: ' . implode(', ', $missing) . "\n");
    exit(1);
}

$library = ['functions' => [], 'methods' => [], 'parents' => [], 'constants' => []];
foreach (EXTENSIONS as $name) {
    $extension = new ReflectionExtension($name);
    foreach ($extension->getFunctions() as $function) {
        $library['functions'][strtolower($function->name)] = describe($function);
    }
    foreach ($extension->getClasses() as $class) {
        $parent = $class->getParentClass();
        $library['parents'][$class->name] = implode(' ', [...($parent ? [$parent->name] : []), ...$class->getInterfaceNames()]);
        foreach ($class->getMethods(ReflectionMethod::IS_PUBLIC) as $method) {
            if ($method->class === $class->name) {
                $library['methods'][strtolower("$class->name::$method->name")] = describe($method);
            }
        }
    }
    $library['constants'] += array_filter($extension->getConstants(), fn ($key) => preg_match(CONSTANTS, $key), ARRAY_FILTER_USE_KEY);
}
array_walk($library, fn (&$table) => ksort($table));
$json = json_encode($library, JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES);
file_put_contents(__DIR__ . '/../server/src/models/php/library.json', preg_replace('/^ +/m', '', $json) . "\n");
