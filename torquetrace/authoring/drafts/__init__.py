"""Changes to the rules that are not yet published."""
