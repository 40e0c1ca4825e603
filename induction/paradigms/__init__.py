"""Learning from inflection tables: their classes and rules, models that predict more, and the bridge to text."""

from induction.paradigms.classes import table_classes

__all__ = ["table_classes"]
