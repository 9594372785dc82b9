<?php

use function Shop\{param, thumbnail};

require __DIR__ . '/../src/helpers.php';

thumbnail(param('file'), (int) param('width', '120'));
header('Content-Type: image/png');
readfile('thumbnail.png');
