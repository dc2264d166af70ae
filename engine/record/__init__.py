"""A selection as plain JSON data, worded once so that it reads the same years later."""
