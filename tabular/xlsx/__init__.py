"""Rows from .xlsx workbooks.

openpyxl's reader is not used: it cannot tell an empty cell from a formula that was never
calculated, does not know Japanese Excel's built-in date formats, and has no bound on its memory.
"""
