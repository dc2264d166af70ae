"""Writing a selection into its record, worded once so that it reads the same years later."""
