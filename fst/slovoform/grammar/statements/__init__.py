"""Add each statement of the notation to a grammar's model.

There is one class for each subject, and the reader inherits them all. A statement whose kind is K
in notation/ is read by the method `on_K`, which gets the statement's parts as its arguments. It
raises a `Mistake` if they are wrong, and returns a `Body` if indented lines may follow.
"""
