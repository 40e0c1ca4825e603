"""The one step between any method's proposal and a grammar: it applies all that a person has said."""

from induction.decisions.reconciling import reconcile as reconcile
