"""Read the dictionary packages of pymorphy3.

The entry points are attributes of the package. Each is imported when it is first used.
"""

from slovoform.io import imports

_MODULE_OF = {
    "SourceCell": "dictionary",
    "SourceDictionary": "dictionary",
    "SourceParadigms": "dictionary",
    "read": "dictionary",
    "split_tags": "dictionary",
    "tag_probabilities": "dictionary",
    # Programs and pickles of earlier releases know two classes by shorter names.
    "Cell": "dictionary:SourceCell",
    "Paradigms": "dictionary:SourceParadigms",
}

__getattr__ = imports.lazy_attributes(__name__, _MODULE_OF)
