"""The calculation: plain Python with no Django, no I/O and no clock.

    revision + the month's prices  ->  price sheet     (`sheets`)
    sheets + contract + reading    ->  basis           (`readings.prepare`)
    basis                          ->  lines, totals   (`pricing.price`)

A period always includes both its first and its last day. A month is the date of its first day.
"""
