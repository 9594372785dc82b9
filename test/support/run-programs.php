<?php
// Runs each program on standard input many times, and says which of them ever print the input raw.
const INPUT = '<input>';

function coin(): bool { return mt_rand(0, 1) === 1; }
function other(): string { return 'other'; }
function key_name(): string { return 'name'; }

$leaks = [];
foreach (json_decode(stream_get_contents(STDIN)) as $at => $code) {
    eval("namespace P$at; $code");
    ob_start();
    for ($run = 0; $run < 12; $run++) {
        mt_srand($run);
        $_GET = ['x' => INPUT, 'other' => ''];
        try {
            "P$at\\main"();
        } catch (Throwable) {
            // A run that has lost the value on the way may use what is left as an array or an object.
        }
    }
    $leaks[] = str_contains(ob_get_clean(), INPUT);
}
echo json_encode($leaks);
