"""Tools for those who edit the rules: cases, differences, workbooks and edits."""
