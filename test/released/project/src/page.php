<?php
$title = $_GET['title'];
echo $title;
echo $title;
