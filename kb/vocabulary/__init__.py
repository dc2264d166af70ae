"""Reading what people call a machine, with the word tables of a rule book."""
