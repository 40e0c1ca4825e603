"""What a person said, kept apart from what we inferred.

A grammar remembers its classes, slots and rules as they last stood (`Grammar.noted`; in its file, as
digests). Whatever differs from that is a person's doing, in the app, a program or an editor, and `noted`
turns it into decisions, which `applying` puts back into any later classes. So code that changes classes by
inference must say so, with `inferred`.
"""

from grammars.statements.noting import inferred as inferred, noted as noted
