"""From recognised tables to a validated project, and back."""
