"""Widgets and panels that pages are made of."""
