"""The rules as a spreadsheet's own formulas, with a row for each case."""
