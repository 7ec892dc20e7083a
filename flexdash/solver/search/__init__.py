"""Looks for cheaper schedules. Nothing here proves anything."""
