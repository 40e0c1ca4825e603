"""Spelling rules from the corpus: proposing them, weighing them, and reuniting what they had split."""

from induction.alternations.approval import approve_rule, rule_evidence
from induction.alternations.effects import Change, rule_effects
from induction.alternations.proposals import propose_rules

__all__ = ["Change", "approve_rule", "propose_rules", "rule_effects", "rule_evidence"]
