"""A fluid with its flow and its heat curve, for exchangers, vessels and piping."""
