"""Reading a 新旧対照表 into proposed changes, by rules. Nothing here touches the database."""
