"""What plans say: figures, tables, comparisons, explanations and things to try."""
