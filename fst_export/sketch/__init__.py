"""A sketch grammar as one HTML page that needs no other file: classes, tables, slots, rules and examples."""

from fst_export.sketch.page import sketch as sketch
