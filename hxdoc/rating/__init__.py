"""Solves a two-stream exchanger: balance, unknowns, zones, segments and performance."""
