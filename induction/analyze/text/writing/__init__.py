"""Writing what the two stages found as a grammar's classes and slots. Nothing here finds a new cut."""
