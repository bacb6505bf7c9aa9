"""Customers, their contracts, and what their meters measured."""
