"""Working with several scenarios: keeping, comparing, sweeping, explaining and storing them."""
