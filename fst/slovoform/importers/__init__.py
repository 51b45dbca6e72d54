"""Other people's formats, read into entries or transducers."""
