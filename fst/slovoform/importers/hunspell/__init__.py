"""Read, import and compile Hunspell spelling dictionaries.

`import_dictionary` is an attribute of the package. It is imported when it is first used.
"""

from slovoform.io import imports

_MODULE_OF = {"import_dictionary": "grammar_folder"}

__getattr__ = imports.lazy_attributes(__name__, _MODULE_OF)
