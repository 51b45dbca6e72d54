"""Tokens that the walker cannot take whole: oddly typed words, numbers, compounds and acronyms."""
