/* Depth-first search for the paths that have a lemma, or a base. */
#include "state.h"

static int goes_on_with(const Search *search, size_t read, Span text) {
    const uint32_t *letters = search->machine->symbol_letters + text.at;
    const Position *rest = search->space->positions + read;
    if (text.length > search->word->letters.length - read) return 0;
    for (size_t i = 0; i < text.length; i++)
        if (letters[i] != rest[i].letter && letters[i] != rest[i].other_letter) return 0;
    return 1;
}

INLINE uint32_t wanted_at(const Search *search, uint32_t read) {
    const Position *here = &search->space->positions[read];
    uint32_t bits = letter_bit(here->letter, GENERATION_BITS) | letter_bit(here->other_letter, GENERATION_BITS);
    return (read < search->word->letters.length ? bits : end_bit(GENERATION_BITS)) << search->by_base * GENERATION_BITS;
}

/* The keys are of the lower side, so here each arc that does not just copy a letter is looked at.
 * `has_base` tells whether the path has read a piece of a base. */
INLINE Status choose_all(Search *search, const State *state, Place *at, int has_base) {
    const Machine *machine = search->machine;
    const Image *image = &machine->image;
    const Position here = search->space->positions[at->read];
    const int is_at_end = at->read == search->word->letters.length, by_base = search->by_base;
    for (size_t arc = 0; arc < state->count; arc++) {
        uint64_t record = record_of(image, state, arc);
        uint8_t key = state->keys[arc];
        if (!(record >> image->pair_shift)) {
            if (machine->letters[key] == here.letter || machine->letters[key] == here.other_letter)
                choose(image, at, record, key, at->read + 1, has_base);
            continue;
        }
        const Pair *pair = pair_of(image, record);
        uint32_t read = at->read;
        int based = has_base;
        if (pair->kind == PLAIN) {
            if (pair->upper && pair->upper != here.letter && pair->upper != here.other_letter) continue;
            read += pair->upper != 0;
        } else if (pair->kind == TAG) {
            if (!is_at_end || based != by_base || !takes_tag(search, pair->upper)) continue;
        } else if (by_base ? pair->kind == BASE : pair->kind == OWN || pair->kind == TAIL) {
            Span text = machine->symbols[pair->upper - FIRST_SYMBOL].text;
            if (!goes_on_with(search, read, text)) continue;
            read += text.length, based = by_base;
        } else if (pair->kind == FEATURE) {
            if (search->request->allowed && !search->request->allowed[pair->upper - FIRST_SYMBOL]) continue;
        } else if (pair->kind == SOURCE || (pair->kind == TAIL && !based)) {
            continue;
        }
        if (UNLIKELY(target_of(image, record) >= image->size)) return DAMAGED;
        const uint8_t *next = image->states + target_of(image, record);
        if (based || load32(next + head_size(*next & HAS_ANALYSIS_LOOKAHEAD)) & wanted_at(search, read))
            choose(image, at, record, key, read, based);
    }
    return OK;
}

Status walk_to_generate(Search *search) {
    Workspace *space = search->space;
    Place at;
    State state;
    Status status;
    int has_base = 0;
    if (!enter(search, &at)) return OK;
    do {
        if (UNLIKELY(!open_state(search->machine, at.offset, &state))) return DAMAGED;
        if (state.shape->flags & IS_FINAL && at.read == search->word->letters.length &&
            (status = keep_path(search, at.depth, at.weight + final_weight(&state))))
            return status;
        if ((status = make_room(space, &at, state.count)) || (status = choose_all(search, &state, &at, has_base))) return status;
        if (UNLIKELY((search->steps += 1 + state.count / 16) > MAX_STEPS)) return PAST_LIMIT;
        do {
            if (at.top == space->choices.items) return OK;
        } while (is_shut(search, --at.top));
        has_base = at.top->has_base;
    } while (!(status = follow(search, &at, at.top)));
    return status;
}
