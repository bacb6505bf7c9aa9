"""Changing many prices at once: by a rule, or in a spreadsheet."""
