"""From a file, however it was saved, to rows of cells."""
