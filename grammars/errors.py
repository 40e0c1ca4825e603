"""The one error that a user's input can cause."""


class MorphError(Exception):
    """A mistake that the user can mend. The message names the cause and what to do."""
