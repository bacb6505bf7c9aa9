"""From the lines of someone's own document to clauses that print the same words."""
