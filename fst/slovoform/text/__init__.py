"""Running text: sentences, tokens, annotation and its scores."""
