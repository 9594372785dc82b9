<?php

namespace Shop;

use PDO;

final class Catalogue
{
    public function __construct(private PDO $db)
    {
    }

    public function search(string $term, int $limit): array
    {
        $sql = "SELECT id, title, price FROM books WHERE title LIKE '%$term%' LIMIT $limit";

        return $this->db->query($sql)->fetchAll();
    }

    public function find(string $isbn): array|false
    {
        $statement = $this->db->prepare('SELECT id, title, price FROM books WHERE isbn = ?');
        $statement->execute([$isbn]);

        return $statement->fetch();
    }
}
