"""For each failed check, the smallest change of one or two inputs that passes it."""
