"""The dialogs that commands open over the workbench."""
