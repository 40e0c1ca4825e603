"""What a grammar is: the model, its edits and its file."""
