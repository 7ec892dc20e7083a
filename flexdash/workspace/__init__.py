"""What a user keeps: projects and scenarios, in memory, in a study file or in SQLite."""
