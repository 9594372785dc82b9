<?php
// Runs pairs of a page and its input from standard input, and prints the output and the errors of each as JSON.
$__results = [];
foreach (json_decode(stream_get_contents(STDIN), true) as $__number => [$__code, $__input]) {
    foreach (array_keys($GLOBALS) as $__name) {
        if ($__name[0] !== '_') unset($GLOBALS[$__name]);
    }
    $_GET = $__input === null ? [] : ['a' => $__input];
    $__errors = [];
    set_error_handler(function ($level, $message) use (&$__errors) {
        if (error_reporting() & $level) $__errors[] = $message;
    });
    ob_start();
    try {
        // A namespace of its own lets each run declare the page's functions again.
        eval(substr(str_replace('/* namespace */', "namespace Run$__number;", $__code), 5));
    } catch (Throwable $__thrown) {
        $__errors[] = get_class($__thrown);
    }
    $__results[] = ['output' => ob_get_clean(), 'errors' => $__errors];
}
echo json_encode($__results, JSON_INVALID_UTF8_SUBSTITUTE);
