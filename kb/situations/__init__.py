"""Whether conditions can hold at once, found without running any duty."""
