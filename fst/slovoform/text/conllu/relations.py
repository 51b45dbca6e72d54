"""What the dependency columns of CoNLL-U say about words, in Universal Dependencies."""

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
_NOT_PUNCTUATION = "SYM,NOUN,PROPN,VERB,AUX,ADJ,DET,PRON,NUM,ADV,ADP,CCONJ,SCONJ,PART,INTJ,X"


def allowed_pos(token: Token) -> str:
    """The parts of speech that may bear the token's relation, likeliest first. Empty for any."""
    relation = token.deprel.partition(":")[0]
    return "" if relation in ("_", "root") else _POS_BY_RELATION.get(relation, _NOT_PUNCTUATION)


def external_pos(tokens: Sequence[Token]) -> dict[str, str]:
    """By the id of its first word, the part of speech that a fixed expression acts as."""
    heads = {token.head for token in tokens if token.deprel == "fixed"}
    relations = {token.id: token.deprel.partition(":")[0] for token in tokens if token.id in heads}
    return {
        head: _POS_BY_RELATION[relation].partition(",")[0]
        for head, relation in relations.items()
        if relation in _POS_BY_RELATION
    }


def parts_of_words(tokens: Sequence[Token]) -> list[list[int]]:
    """The places of each word's tokens. There are several if `goeswith` mends a stray space."""
    words: list[list[int]] = []
    for at, token in enumerate(tokens):
        if not token.is_word:
            continue
        if words and token.deprel.partition(":")[0] == "goeswith":
            words[-1].append(at)
        else:
            words.append([at])
    return words


def flat_tree(tokens: list[Token]) -> list[Token]:
    """Hang all tokens on the first word as `dep`, which claims nothing. A given tree is kept."""
    words = [token for token in tokens if token.is_word]
    if not words or any(token.head != "_" or token.deprel != "_" for token in words):
        return tokens
    root = next((token for token in words if token.upos != "PUNCT"), words[0])

    def attached(token: Token) -> Token:
        if token is root:
            return token._replace(head="0", deprel="root")
        return token._replace(head=root.id, deprel="punct" if token.upos == "PUNCT" else "dep")

    return [attached(token) if token.is_word else token for token in tokens]
