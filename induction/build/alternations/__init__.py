"""Spelling rules from the corpus: proposing them, weighing them, and reuniting what they had split."""

from induction.build.alternations.approval import approve_rule as approve_rule, rule_evidence as rule_evidence
from induction.build.alternations.effects import Change as Change, rule_effects as rule_effects
from induction.build.alternations.proposals import propose_rules as propose_rules
