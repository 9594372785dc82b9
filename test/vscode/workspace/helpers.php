<?php

function tidy($text)
{
    return trim($text);
}
