"""From a table's given forms to its missing ones, by analogy with other tables."""
