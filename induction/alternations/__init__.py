"""Spelling rules from the corpus: proposing them, weighing them, and reuniting what they had split."""

from induction.alternations.approval import approve_rule as approve_rule, rule_evidence as rule_evidence
from induction.alternations.effects import Change as Change, rule_effects as rule_effects
from induction.alternations.proposals import propose_rules as propose_rules
