"""Read: one reader for each format. Words and statements come out, each with its source."""
