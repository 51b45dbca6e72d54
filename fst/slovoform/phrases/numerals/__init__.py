"""Write numbers in words, and read them back."""
