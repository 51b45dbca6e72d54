"""Read what the dependency columns of CoNLL-U say about words, in Universal Dependencies."""

from collections.abc import Sequence

from slovoform.io.treebanks import Token

_POS_BY_RELATION = {
    "advmod": "ADV,ADJ,CCONJ,DET,PART,SYM",
    "aux": "AUX",
    "case": "ADP,SCONJ,CCONJ,ADV,PART,NOUN,VERB,SYM,X",
    "cc": "CCONJ,SCONJ,ADV,ADP,PART,SYM,X",
    "cop": "AUX,PRON,DET,SYM",
    "det": "DET,PRON",
    "expl": "PRON,DET,PART",
    "mark": "SCONJ,CCONJ,ADP,ADV,PART,VERB,SYM,X",
    "nummod": "NUM,NOUN,SYM",
    "punct": "PUNCT",
}
"""The parts of speech that may bear each relation, likeliest first."""
_NOT_PUNCTUATION = "SYM,NOUN,PROPN,VERB,AUX,ADJ,DET,PRON,NUM,ADV,ADP,CCONJ,SCONJ,PART,INTJ,X"
"""The parts of speech that may bear any other relation."""


def allowed_pos(token: Token) -> str:
    """List the parts of speech that may bear a token's relation, as `DET,PRON`. Empty means any."""
    relation = _universal_relation(token)
    if relation in ("_", "root"):
        return ""
    return _POS_BY_RELATION.get(relation, _NOT_PUNCTUATION)


def external_pos(tokens: Sequence[Token]) -> dict[str, str]:
    """Find the part of speech that each fixed expression acts as, by the id of its first word.

    In "під час війни" (during the war), the first two words act as one preposition.
    """
    first_words = {token.head for token in tokens if token.deprel == "fixed"}
    relations = {
        token.id: _universal_relation(token) for token in tokens if token.id in first_words
    }
    acts_as = {}
    for token_id, relation in relations.items():
        if relation in _POS_BY_RELATION:
            likeliest, _, _ = _POS_BY_RELATION[relation].partition(",")
            acts_as[token_id] = likeliest
    return acts_as


def parts_of_words(tokens: Sequence[Token]) -> list[list[int]]:
    """List the indexes of each word's tokens. It has several if `goeswith` fixes a stray space."""
    words: list[list[int]] = []
    for index, token in enumerate(tokens):
        if not token.is_word:
            continue
        if words and _universal_relation(token) == "goeswith":
            words[-1].append(index)
        else:
            words.append([index])
    return words


def flat_tree(tokens: list[Token]) -> list[Token]:
    """Attach all tokens to the first word as `dep`, which claims nothing. A given tree is kept."""
    words = [token for token in tokens if token.is_word]
    has_tree = any(token.head != "_" or token.deprel != "_" for token in words)
    if has_tree or not words:
        return tokens
    root = next((token for token in words if token.upos != "PUNCT"), words[0])
    return [_attached(token, root) if token.is_word else token for token in tokens]


def _attached(token: Token, root: Token) -> Token:
    """Return a token with its head and relation in a flat tree."""
    if token is root:
        return token._replace(head="0", deprel="root")
    relation = "punct" if token.upos == "PUNCT" else "dep"
    return token._replace(head=root.id, deprel=relation)


def _universal_relation(token: Token) -> str:
    """Return a token's relation without its subtype: `nummod` for `nummod:gov`."""
    return token.deprel.partition(":")[0]
