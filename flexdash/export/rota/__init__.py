"""What a foreman hands out."""
