"""See a match on this screen before committing to it."""
