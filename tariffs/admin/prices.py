"""Fuel, monthly and spot prices, and trade statistics."""
