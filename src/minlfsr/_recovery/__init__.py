"""Registers from imperfect data: wrong terms, gaps, slips and an unknown modulus."""
