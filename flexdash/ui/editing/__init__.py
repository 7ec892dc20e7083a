"""The grids in which a project's tables are edited."""
