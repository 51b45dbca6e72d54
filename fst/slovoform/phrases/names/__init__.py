"""Decline the names of people."""
