"""Learning from inflection tables: their classes and rules, models that predict, and the bridge to text."""

from induction.paradigms.adding import add_table as add_table
from induction.paradigms.bridge import bridge as bridge
from induction.paradigms.classes import table_classes as table_classes
from induction.paradigms.learnt import LearntRule as LearntRule, learnt_rules as learnt_rules
from induction.paradigms.model import KINDS as KINDS, Model as Model, Prediction as Prediction, train as train
from induction.paradigms.storage import model_for as model_for
