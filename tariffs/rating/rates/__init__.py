"""The charges that a contract type's own keys state."""
