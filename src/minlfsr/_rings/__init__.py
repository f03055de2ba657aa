"""Rings: their strings, their factors, their elements, and an arithmetic for each kind."""
