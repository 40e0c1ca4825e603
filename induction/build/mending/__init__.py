"""What a speaker's refusals change in slots and in lexemes. `build.verdicts` runs both."""
