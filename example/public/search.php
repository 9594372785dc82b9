<?php

use Shop\Catalogue;

use function Shop\param;

require __DIR__ . '/../src/helpers.php';
require __DIR__ . '/../src/Catalogue.php';

$catalogue = new Catalogue(new PDO('sqlite:shop.db'));
$term = param('q');
$books = $catalogue->search($term, (int) param('limit', '20'));
$featured = $catalogue->find(param('isbn'));

require __DIR__ . '/../templates/results.phtml';
