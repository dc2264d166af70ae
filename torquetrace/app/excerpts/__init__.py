"""The pieces of a rule book that a look-up answers with, and the ways in which they are found."""
