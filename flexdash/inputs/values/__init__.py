"""From the text of a cell to a number, a date, a link or a name."""
