"""Marks what the package exports."""

from __future__ import annotations

from typing import TypeVar

Exported = TypeVar("Exported")


def public(value: Exported) -> Exported:
    """Make pickles name `minlfsr.X`, so that private modules are free to move."""
    value.__module__ = "minlfsr"
    return value
