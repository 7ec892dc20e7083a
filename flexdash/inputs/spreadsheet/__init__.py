"""A table of tasks, with the sheets about its resources and links, as a list of tasks."""
