"""What customers read: the clauses, the 新旧対照表 and the monthly notice. All in Japanese."""
