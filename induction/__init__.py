"""Text or tables in, proposed classes out."""
