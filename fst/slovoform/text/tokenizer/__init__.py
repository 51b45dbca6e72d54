"""Cut text into tokens and sentences. Every layer that reads running text uses this."""
