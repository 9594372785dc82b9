<?php
function run_query($sql) {}

$name = $_POST['name'];
run_query("SELECT * FROM users WHERE name = '$name'");
