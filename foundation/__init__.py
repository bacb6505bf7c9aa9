"""What every app stands on: exact fields, locks, database guards, background work, admin bases."""
