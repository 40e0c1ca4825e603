"""The table aligner is in `induction.alignment`."""

from induction.alignment import Literals as Literals
