"""Working with several scenarios: keeping, comparing, exploring, explaining and storing them."""
