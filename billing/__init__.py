"""Runs, bills, exceptions, corrections, the feed, exports, simulation and moves between plans."""
