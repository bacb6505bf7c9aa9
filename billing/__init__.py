"""Runs, bills, corrections, the feed and simulation."""
