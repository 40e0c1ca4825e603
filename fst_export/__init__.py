"""A grammar in, transducers and other formats out."""
