"""Learning from inflection tables: their classes and rules, models that predict, and the bridge to text."""

from induction.paradigms.adding import add_table
from induction.paradigms.bridge import bridge
from induction.paradigms.classes import table_classes
from induction.paradigms.learnt import LearntRule, learnt_rules
from induction.paradigms.model import KINDS, Model, Prediction, train
from induction.paradigms.storage import model_for

__all__ = [
    "KINDS",
    "LearntRule",
    "Model",
    "Prediction",
    "add_table",
    "bridge",
    "learnt_rules",
    "model_for",
    "table_classes",
    "train",
]
