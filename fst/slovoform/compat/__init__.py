"""All that exists only to open what older releases stored. Nothing new is built on it."""
