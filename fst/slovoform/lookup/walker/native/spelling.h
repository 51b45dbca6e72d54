/* Read the written word, the lemma, the base and the symbols off the current path.
 *
 * Only results.c includes this. It is a header so that it can be inlined there. */
#ifndef SLOVOFORM_SPELLING_H
#define SLOVOFORM_SPELLING_H

#include "search.h"

/* Spell the input up to `end`. Those letters were read by copying arcs, which the path omits. */
INLINE void copy_input(const Search *search, Spelling *spelling, size_t end) {
    if (end <= spelling->read) return;
    Workspace *space = search->space;
    const uint32_t *restrict input = space->input.items + search->word->letters.at + spelling->read;
    uint32_t *restrict text = space->text + spelling->text_length;
    uint32_t *restrict lemma = space->lemma.items + spelling->lemma_length;
    uint32_t *restrict base = space->base.items + spelling->base_length;
    const size_t count = end - spelling->read;
    for (size_t i = 0; i < count; i += BLOCK) {
        memcpy(text + i, input + i, BLOCK * sizeof *input);
        memcpy(lemma + i, input + i, BLOCK * sizeof *input);
        memcpy(base + i, input + i, BLOCK * sizeof *input);
    }
    spelling->text_length += count;
    spelling->lemma_length += count;
    spelling->base_length += count;
    spelling->read = end;
}

/* Make room for `more` letters in the lemma and in the base. Returns false if memory runs out. */
INLINE bool reserve_letters(Workspace *space, const Spelling *spelling, size_t more) {
    space->lemma.count = spelling->lemma_length;
    space->base.count = spelling->base_length;
    return RESERVE(space->lemma, more + BLOCK) && RESERVE(space->base, more + BLOCK);
}

/* Append a label to some letters, unless it is EPSILON.
 *
 * This is free of branches, as epsilons come in no pattern. One is written, but not counted. */
INLINE void append_letter(uint32_t *letters, size_t *length, uint32_t label) {
    letters[*length] = label;
    *length += label == EPSILON ? 0 : 1;
}

/* Append the text of an arc's symbol to the base or to the lemma, and leave room for `spare` more
 * letters in each. */
INLINE Status append_symbol_text(const Search *search, const PathArc *arc, size_t spare,
                                 Spelling *spelling) {
    const Machine *machine = search->machine;
    Workspace *space = search->space;
    const uint8_t kind = arc->pair->kind;
    const Span text = machine->symbols[symbol_of(arc->pair)].text;
    if (spelling->lemma_length + spelling->base_length + text.length > MAX_LETTERS)
        return PAST_LIMIT;
    if (!reserve_letters(space, spelling, text.length + spare)) return NO_MEMORY;

    uint32_t *end;
    if (kind == BASE) {
        end = space->base.items + spelling->base_length;
        spelling->base_length += text.length;
        spelling->has_base = true;
    } else {
        end = space->lemma.items + spelling->lemma_length;
        spelling->lemma_length += text.length;
    }
    for (size_t i = 0; i < text.length; i++) end[i] = machine->symbol_letters[text.at + i];

    if (kind == TAIL) {
        spelling->has_tail = true;
        spelling->weight_at_tail = arc->weight;
    }
    return OK;
}

/* Add one arc to a spelling, with the input that was copied before it. */
INLINE Status spell_arc(const Search *search, const PathArc *arc, size_t spare,
                        Spelling *spelling) {
    Workspace *space = search->space;
    const Pair pair = *arc->pair;
    copy_input(search, spelling, arc->from);
    spelling->read = arc->to;
    append_letter(space->text, &spelling->text_length, pair.lower);

    if (pair.kind == PLAIN) {
        append_letter(space->lemma.items, &spelling->lemma_length, pair.upper);
        append_letter(space->base.items, &spelling->base_length, pair.upper);
    } else if (pair.kind == TAG) {
        spelling->tag = symbol_of(&pair);
    } else if (pair.kind == MORPHEME) {
        uint32_t *cut = space->cuts + spelling->cuts_length;
        cut[CUT_END] = (uint32_t)spelling->text_length;
        cut[CUT_SYMBOL] = symbol_of(&pair);
        spelling->cuts_length += CUT_SIZE;
    } else if (pair.kind == FEATURE) {
        space->features[spelling->features_length++] = symbol_of(&pair);
    } else if (pair.kind != FLAG && pair.kind != ONEWAY) {
        return append_symbol_text(search, arc, spare, spelling);
    }
    return OK;
}

/* Add the arcs from `first` up to `depth` to a spelling, and then the input up to `end`. */
INLINE Status spell_arcs(const Search *search, size_t first, size_t depth, size_t end,
                         Spelling *spelling) {
    /* Apart from the texts of symbols, each arc and each letter of the input adds at most one. */
    const size_t most_letters = depth + search->word->letters.length;
    if (!reserve_letters(search->space, spelling, most_letters)) return NO_MEMORY;
    const PathArc *path = search->space->path;
    for (size_t i = first; i < depth; i++) {
        Status status = spell_arc(search, &path[i], most_letters, spelling);
        if (status) return status;
    }
    copy_input(search, spelling, end);
    return OK;
}

/* Spell the current path, which has `depth` arcs. Its prefix is spelt anew only if it changed. */
INLINE Status spell_path(Search *search, size_t depth, Spelling *spelling) {
    const size_t last = depth - 1;
    const size_t prefix_end = search->space->path[last].from;
    if (search->spelt_depth != depth || search->prefix.read != prefix_end) {
        Spelling prefix = {.tag = NO_TAG};
        Status status = spell_arcs(search, 0, last, prefix_end, &prefix);
        if (status) return status;
        search->prefix = prefix;
        search->spelt_depth = depth;
        search->shared_casing = NOT_SHARED;
    }
    *spelling = search->prefix;
    return spell_arcs(search, last, depth, search->word->letters.length, spelling);
}

#endif
