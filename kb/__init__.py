"""Rule files to a checked, immutable rule book."""
