"""A plan as the people who work it see it."""
