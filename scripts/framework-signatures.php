<?php
// Writes the names of parameters and the types of results of Laravel and Symfony. Their code is read, and never run.
// Usage: npm run framework-signatures -- LARAVEL_CLONE SYMFONY_CLONE

/** What applications call, by the folder of each clone that has it. */
const FOLDERS = [
    'laravel' => ['src/Illuminate', '~^(?!Testing|JsonSchema|Support/Testing|Queue/(?!InteractsWithQueue|SerializesModels)|Cache/\w+(?:Store|Lock)\.php)\w+/~'],
    'symfony' => ['src/Symfony', '~^(?:Contracts/|Bundle/(?:Framework|Security)Bundle/(?:Controller/|Security\.php)|Bridge/Twig/Mime/'
        . '|Component/(?:Asset|Clock|DomCrawler|EventDispatcher|ExpressionLanguage|Filesystem|Finder|Form|HtmlSanitizer|HttpClient'
        . '|HttpFoundation|HttpKernel|Intl|Ldap|Lock|Mailer|Messenger|Mime|OptionsResolver|PasswordHasher|Process|PropertyAccess'
        . '|RateLimiter|Routing|Security|Serializer|String|Translation|Uid|Validator|Workflow|Yaml)/'
        . '|Component/Cache/(?:Adapter/AdapterInterface|CacheItem)|Component/Console/(?:Input|Output|Style)/'
        . '|Component/DependencyInjection/(?:ParameterBag/|Container(?:Interface)?\.php))~'],
];
/** Only the frameworks themselves call these. */
const INNER = '~/(?:Tests?|Testing|Resources/(?!Json)|stubs|Bridge/\w+/Bridge|Console/(?!Input|Output|Style|Command\.php|Concerns|Scheduling/Sched)'
    . '|Command|DataCollector|DependencyInjection/(?!Param|Container)|EventListener|Events|Exceptions?|Extension|Loader|Dumper|Mapping|Constraints'
    . '|Debug|Grammars|Processors|Migrations|Connectors|Compilers/Concerns|Middleware|Transport|Data|Profiler|HttpCache|Store|Normalizer|Authenticator|AccessToken|Firewall|Fragment|ArgumentResolver|Node|Matcher|ChoiceList|Storage/Handler)/?(?<=/)'
    . '|(?:Provider|Exception|Listener|Command|Pass)\.php$(?<!/Command\.php)|/Component/\w+/Bridge/~';
/** Its `__call` does what other classes declare with `@mixin`. */
const FORWARDS = ['Illuminate\Database\Eloquent\Model' => ['Illuminate\Database\Eloquent\Builder']];
const KEYWORDS = [
    'bool' => 'bool', 'true' => 'bool', 'false' => 'bool', 'int' => 'int', 'positive-int' => 'int', 'non-negative-int' => 'int',
    'float' => 'float', 'void' => 'null', 'null' => 'null', 'never' => 'null', 'static' => 'static', 'self' => 'static', '$this' => 'static',
];

function qualified(string $name, array $scope): string
{
    if ($name[0] === '\\') return substr($name, 1);
    [$first, $rest] = explode('\\', $name, 2) + [1 => null];
    return isset($scope['uses'][$first]) ? $scope['uses'][$first] . ($rest ? "\\$rest" : '') : ltrim("{$scope['namespace']}\\$name", '\\');
}

/** Its members, or nothing if it may be a text or an array, which says no more than an unknown type. */
function typeOf(string $written, array $scope): array
{
    $plain = preg_replace(['~<(?:[^<>]++|(?R))*>~', '~^\?~'], ['', 'null|'], trim($written));
    $members = [];
    foreach (explode('|', $plain) as $member) {
        $isClass = preg_match('~^\\\\?[A-Z][\w\\\\]*$~', $member) && !preg_match('~^T[A-Z]|^T$~', $member)
            // PHP's own classes are mostly containers.
            && preg_match('~\\\\|^Date~', qualified($member, $scope));
        if (!$isClass && !isset(KEYWORDS[$member])) return [];
        $members[] = $isClass ? qualified($member, $scope) : KEYWORDS[$member];
    }
    return array_values(array_unique($members));
}

function parametersOf(string $list): string
{
    // Defaults and types may have brackets with variables of their own.
    preg_match_all('~(&?)(\.\.\.)?\$(\w+)~', preg_replace('~\((?:[^()]++|(?R))*\)|\'[^\']*\'~', '', $list), $found, PREG_SET_ORDER);
    return implode(',', array_map(fn ($each) => $each[1] . $each[2] . $each[3], $found));
}

function namesIn(string $list, array $scope): array
{
    return array_map(fn ($name) => qualified($name, $scope), preg_split('~[\s,]+~', $list, flags: PREG_SPLIT_NO_EMPTY));
}

/** Both frameworks have one class in a file, and lay it out in one way. */
function read(string $code, array &$classes, array &$functions): void
{
    $scope = ['namespace' => preg_match('~^namespace ([\w\\\\]+);~m', $code, $found) ? $found[1] : '', 'uses' => []];
    preg_match_all('~^use ([\w\\\\]*?(\w+))(?: as (\w+))?;~m', $code, $uses, PREG_SET_ORDER);
    foreach ($uses as $use) $scope['uses'][$use[3] ?? $use[2]] = $use[1];
    $docblock = '(?<doc>/\*\*(?:[^*]++|\*(?!/))*+\*/)?\s*(?:#\[.*\]\s*)*';
    $list = '(?<list>\((?:[^()\']++|\'[^\']*\'|(?&list))*\))';
    $isClass = preg_match("~$docblock^(?:(?:abstract|final|readonly) )*(?:class|interface|trait) (?<name>\w+)(?<heading>[^{]*)~m", $code, $class);
    $modifiers = $isClass ? '(?<=\n    )(?:(?:abstract|final) )?(?:public|protected) (?:static )?' : '(?<=\n    |\n)';
    preg_match_all("~$docblock{$modifiers}function &?(?<name>\w+)$list(?:: (?<type>[^\s;{]+))?~", $code, $declared, PREG_SET_ORDER);
    $own = [];
    foreach ($declared as $each) {
        if (str_contains($each['doc'], '@internal')) continue;
        $documented = preg_match('~@return +((?:[^\s<]|(<(?:[^<>]++|(?2))*>))+)~', $each['doc'], $found) ? $found[1] : '';
        $type = $each['name'] === '__construct' ? [] : typeOf($each['type'] ?? $documented, $scope);
        $isInner = str_starts_with(ltrim(substr($each[0], strlen($each['doc']))), 'protected');
        if (!$isInner || preg_match('~Controller|FormRequest~', $class['name'])) $own[$each['name']] = [parametersOf(substr($each['list'], 1, -1)), $type];
    }
    if (!$isClass) {
        foreach ($own as $name => $signature) $functions[qualified($name, ['uses' => []] + $scope)] = $signature;
        return;
    }
    // A facade lists the methods that it forwards.
    preg_match_all('~@method (?:static )?(.+?) (\w+)\((.*)\)~', $class['doc'], $listed, PREG_SET_ORDER);
    foreach ($listed as [, $type, $name, $parameters]) $own[$name] ??= [parametersOf($parameters), typeOf($type, $scope)];
    preg_match_all('~^    use ([\w\\\\,\s]+)[;{]~m', $code, $traits);
    preg_match_all('~@mixin ([\w\\\\]+)~', $class['doc'], $mixins);
    $name = qualified($class['name'], ['uses' => []] + $scope);
    $classes[$name] = [
        'parents' => namesIn(preg_replace('~\b(?:extends|implements)\b~', '', $class['heading']), $scope),
        'borrows' => [...namesIn(implode(' ', [...$traits[1], ...$mixins[1]]), $scope), ...FORWARDS[$name] ?? []],
        'methods' => $own,
    ];
}

function table(string $root, string $wanted): array
{
    [$classes, $functions] = [[], []];
    foreach (new RecursiveIteratorIterator(new RecursiveDirectoryIterator($root)) as $path => $_) {
        $relative = substr($path, strlen($root) + 1);
        if (str_ends_with($path, '.php') && preg_match($wanted, $relative) && !preg_match(INNER, "/$relative")) {
            read(file_get_contents($path), $classes, $functions);
        }
    }
    $short = fn (array $names, string $glue) => strtr(implode($glue, $names), '\\', '/');
    $isKnown = fn (string $name) => isset($classes[$name]);
    $describe = function (array $signature) use ($short, $isKnown) {
        $members = array_map(fn ($each) => in_array($each, KEYWORDS) || $isKnown($each) ? $each : 'object', $signature[1]);
        return "($signature[0])" . $short(array_unique($members), '|');
    };
    $table = array_map($describe, array_change_key_case($functions));
    foreach ($classes as $name => ['parents' => $parents, 'borrows' => $borrows, 'methods' => $methods]) {
        $inherited = count($parents) === 1 && !$borrows ? $classes[$parents[0]]['methods'] ?? [] : [];
        $described = [];
        foreach ($methods as $method => $signature) {
            $saysNothing = $signature === ['', []] && !preg_match('~^(?:__toString|getIterator)$~', $method);
            $isKnownAlready = isset($inherited[$method]) ? $signature === $inherited[$method] : $saysNothing;
            if (!$isKnownAlready) $described[] = strtolower($method) . $describe($signature);
        }
        $relatives = array_map(fn ($names) => $short(array_filter($names, $isKnown), ' '), [$parents, $borrows]);
        $table[strtolower($name) . '::'] = implode(';', [$short([$name], ''), ...$relatives, implode(' ', $described)]);
    }
    ksort($table);
    return array_combine(array_map(fn ($key) => strtr($key, '\\', '/'), array_keys($table)), $table);
}

if ($argc !== 3) {
    fwrite(STDERR, "Name the folders of laravel/framework and of symfony/symfony.\n");
    exit(1);
}
foreach (array_keys(FOLDERS) as $index => $framework) {
    [$folder, $wanted] = FOLDERS[$framework];
    $json = json_encode(table("{$argv[$index + 1]}/$folder", $wanted), JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES);
    file_put_contents(__DIR__ . "/../server/src/models/signatures/$framework.json", preg_replace('/^ +/m', '', $json) . "\n");
}
