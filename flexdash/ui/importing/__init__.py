"""The guided step from a planner's files to a project."""
