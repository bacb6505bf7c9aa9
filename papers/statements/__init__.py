"""Issued bills as statements to post."""
