"""The Textual app: one workbench screen, the commands on its keys, and the panels that they open."""
