"""Published methods, kept as their papers describe them, as other ways to analyze."""
