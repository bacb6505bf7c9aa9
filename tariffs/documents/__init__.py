"""A revision in Japanese, as customers read it, and the history and search of that text."""
