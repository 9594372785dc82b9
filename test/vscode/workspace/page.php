<?php

require __DIR__ . '/helpers.php';

function page()
{
    $name = tidy($_GET['name']);
    echo $name;
}
