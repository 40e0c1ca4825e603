"""From tables to the classes of a grammar, which hold exactly the forms that were given."""
