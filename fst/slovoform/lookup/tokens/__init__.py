"""Tokens that the walker cannot take whole: numbers, compounds and acronyms."""
