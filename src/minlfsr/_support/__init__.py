"""Integers, text and other helpers that know nothing of rings."""
