"""What a list of tasks means, whichever file it came from. `meaning.interpret` is the way in."""
