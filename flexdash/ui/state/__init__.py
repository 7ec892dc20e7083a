"""One visitor's state, and what all visitors share. Nothing here draws."""
