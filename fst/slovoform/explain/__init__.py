"""Derivations, blocked words and drawings."""
