"""What the workbench and the panels are drawn with."""
