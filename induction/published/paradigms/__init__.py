"""Learning from inflection tables: their classes and rules, models that predict, and the bridge to text."""

from induction.published.paradigms.bridging.bridge import bridge as bridge
from induction.published.paradigms.classes.adding import add_table as add_table
from induction.published.paradigms.classes.building import table_classes as table_classes
from induction.published.paradigms.classes.learnt import (
    LearntRule as LearntRule,
    learnt_rules as learnt_rules,
)
from induction.published.paradigms.model.inflection import (
    KINDS as KINDS,
    Model as Model,
    Prediction as Prediction,
    train as train,
)
from induction.published.paradigms.model.storage import model_for as model_for
