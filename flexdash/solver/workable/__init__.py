"""From the best plan in exact hours to one that people can work, or that stays close."""
