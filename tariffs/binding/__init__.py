"""Binding the figures of terms that are read from a file to the tariff's own."""
