"""The one reader of workbooks, for motor lists and for the rules' tables."""
