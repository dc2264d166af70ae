"""The small expression language of conditions and formulas. It cannot reach Python."""
