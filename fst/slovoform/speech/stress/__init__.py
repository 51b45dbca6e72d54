"""Find and mark the stressed vowels of words."""
