"""Parse noun phrases, and put them into other forms."""
