"""Helpers for every layer: checked arrays, whole files, rules for values, and small tables."""
