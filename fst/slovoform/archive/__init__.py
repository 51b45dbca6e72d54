"""Compiled grammars on disk: the FAR, the lookup image, the cache and data wheels."""
