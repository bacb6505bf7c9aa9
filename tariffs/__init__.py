"""Providers, terms documents, their revisions, and the outside prices that they follow."""
