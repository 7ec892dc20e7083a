"""From pooled hours to who works on what, in a plan that keeps every rule."""
