"""Dictionaries, and the stems and paradigm classes drawn from them."""
