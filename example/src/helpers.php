<?php

namespace Shop;

function param(string $name, string $default = ''): string
{
    return trim($_GET[$name] ?? $default);
}

function e(string $text): string
{
    return htmlspecialchars($text, ENT_QUOTES);
}

function heading(string $text): string
{
    return "<h1>$text</h1>";
}

function thumbnail(string $cover, int $width): void
{
    exec('convert covers/' . $cover . " -resize $width thumbnail.png");
}
