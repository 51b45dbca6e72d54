"""Parse noun phrases, and put them into other forms.

`tagged_phrase` answers questions about single words. `heads` proposes a head with the modifiers
before it, and `parsing` goes through the words after it. `inflection` changes the words that the
parse names. `counted` and `hyphenated_toponyms` handle two kinds of phrase that need more.
"""
