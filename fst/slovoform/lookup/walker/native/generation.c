/* Walk one tier for the paths whose upper side spells a lemma, or a base.
 *
 * The keys of an image describe the lower side, so here the arcs are looked at one by one. */
#include "walk.h"

/* How far a path has come in the input. */
typedef struct {
    uint32_t read; /* How many letters it has read. */
    bool has_base; /* A BASE symbol has read some of them. */
} Progress;

/* Tell whether a letter of the input may stand for this letter. */
INLINE bool matches(const InputLetter *input, uint32_t letter) {
    return letter == input->letter || letter == input->other_letter;
}

/* Tell whether the input goes on with a symbol's text, after `read` letters. */
static bool input_continues_with(const Search *search, size_t read, Span text) {
    const uint32_t *letters = search->machine->symbol_letters + text.at;
    const InputLetter *rest = search->space->word + read;
    if (text.length > search->word->letters.length - read) return false;
    for (size_t i = 0; i < text.length; i++) {
        if (!matches(&rest[i], letters[i])) return false;
    }
    return true;
}

/* Tell whether the text of such a symbol is part of the input: of a base, or else of a lemma. */
INLINE bool spells_input(uint8_t kind, bool by_base) {
    if (by_base) return kind == BASE;
    return kind == OWN || kind == TAIL;
}

/* Match a pair's upper label against the input, and advance `progress` over what it reads.
 * `next` is the next letter of the input. Returns false if the arc cannot be taken. */
INLINE bool read_upper(Search *search, const Pair *pair, const InputLetter *next, bool by_base,
                       Progress *progress) {
    if (pair->kind == PLAIN) {
        if (pair->upper == EPSILON) return true;
        progress->read++;
        return matches(next, pair->upper);
    }
    if (pair->kind == TAG) {
        if (progress->read != search->word->letters.length) return false;
        return progress->has_base == by_base && reach_tag(search, pair);
    }
    if (spells_input(pair->kind, by_base)) {
        Span text = search->machine->symbols[symbol_of(pair)].text;
        if (!input_continues_with(search, progress->read, text)) return false;
        progress->read += text.length;
        progress->has_base = by_base;
        return true;
    }
    if (pair->kind == FEATURE) return is_allowed(search, pair);
    /* A base comes before the lemma's tail, so a path that has none by now will get none. */
    if (pair->kind == TAIL) return progress->has_base;
    return pair->kind != SOURCE && pair->kind != ONEWAY;
}

/* Tell whether a state's generation lookahead lets the input go on after `read` letters. */
INLINE bool lookahead_fits(const Search *search, const uint8_t *head, uint32_t read) {
    const uint8_t *field = head + FIXED_HEAD_SIZE;
    if (head[0] & HAS_ANALYSIS_LOOKAHEAD) field += FIELD_SIZE;
    uint32_t lookahead = load32(field);
    if (search->by_base) lookahead >>= GENERATION_BITS;

    if (read >= search->word->letters.length) return lookahead & end_bit(GENERATION_BITS);
    const InputLetter *next = &search->space->word[read];
    uint32_t wanted = letter_bit(next->letter, GENERATION_BITS);
    wanted |= letter_bit(next->other_letter, GENERATION_BITS);
    return lookahead & wanted;
}

/* Push every arc of the state by which the path can go on. */
INLINE Status push_arcs(Search *search, const State *state, Cursor *at, bool has_base) {
    const Machine *machine = search->machine;
    const Image *image = &machine->image;
    const InputLetter next = search->space->word[at->read];
    const bool by_base = search->by_base;
    for (size_t arc = 0; arc < state->arc_count; arc++) {
        uint64_t record = record_of(image, state, arc);
        uint8_t key = state->keys[arc];
        if (is_copying(image, record)) {
            if (matches(&next, machine->letters[key]))
                push_arc(image, at, record, key, at->read + 1, has_base);
            continue;
        }
        Progress after = {.read = at->read, .has_base = has_base};
        if (!read_upper(search, pair_of(image, record), &next, by_base, &after)) continue;
        uint32_t target = target_of(image, record);
        if (UNLIKELY(target >= image->size)) return DAMAGED;
        /* The lookahead for bases describes only paths whose BASE symbol is still to come. */
        if (after.has_base || lookahead_fits(search, image->states + target, after.read))
            push_arc(image, at, record, key, after.read, after.has_base);
    }
    return OK;
}

/* Pop arcs until `at->top` is one that may be followed. Returns false if none is left. */
INLINE bool pop_arc(Search *search, const Workspace *space, Cursor *at) {
    while (at->top != space->stack.items) {
        at->top--;
        if (!is_barred(search, at->top)) return true;
    }
    return false;
}

Status walk_to_generate(Search *search) {
    Workspace *space = search->space;
    bool has_base = false;
    Cursor at;
    if (!start_walk(search, &at)) return OK;
    for (;;) {
        State state;
        if (UNLIKELY(!open_state(search->machine, at.offset, &state))) return DAMAGED;
        Status status = keep_if_final(search, &state, &at);
        if (status) return status;
        status = reserve_stack(space, &at, state.arc_count);
        if (status) return status;
        status = push_arcs(search, &state, &at, has_base);
        if (status) return status;
        if (!count_visit(search, &state)) return PAST_LIMIT;
        if (!pop_arc(search, space, &at)) return OK;
        has_base = at.top->has_base;
        status = follow_arc(search, &at, at.top);
        if (status) return status;
    }
}
