"""The model in PuLP: the pooled form that is solved, and the literal form that is taught."""
