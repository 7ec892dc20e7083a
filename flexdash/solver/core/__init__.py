"""The project as arrays, its prices, and the tools that every part of the solver uses."""
