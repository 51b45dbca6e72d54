"""The FAR file: its container, label table and metadata, and the cache of compiled grammars."""
