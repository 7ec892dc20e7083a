"""Import a project from MS Project's XML format."""
