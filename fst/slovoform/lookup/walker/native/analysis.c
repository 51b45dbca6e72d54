/* Depth-first search for the paths that spell a written word. */
#include "state.h"

/* What the lookahead of a silent arc must have, for the rest of the word to lie beyond it. */
INLINE uint32_t wanted_at(const Search *search, uint32_t read) {
    const Position *here = &search->space->positions[read];
    return (here[0].bits & FIRST_SET) | (here[1].bits & SECOND_SET) | length_bit(search->word->letters.length - read);
}

/* Note those of the `count` arcs from `first` on that read nothing, and may lead to the word. */
INLINE Status choose_silent(const Search *search, const State *state, Place *at, size_t first, size_t count, int wide) {
    const Image *image = &search->machine->image;
    const uint32_t wanted = wanted_at(search, at->read);
    uint64_t arcs = matching(state->keys + first, count, SILENT_KEY, wide);
    if (state->shape->flags & HAS_ARC_LOOKAHEAD) {
        const uint8_t *row = state->records + state->count * state->shape->width + 4 * first;
        if (UNLIKELY((uint64_t)(row - image->states) > image->size)) return DAMAGED;
        for (arcs = in_sight(row, arcs, wanted, wide); arcs; arcs &= arcs - 1) {
            choose(image, at, record_of(image, state, first + LOWEST_BIT(arcs)), SILENT_KEY, at->read, 0);
            at->top -= at->top[-1].weight > search->bound;
        }
    }
    for (; arcs; arcs &= arcs - 1) {
        uint64_t record = record_of(image, state, first + LOWEST_BIT(arcs));
        if (UNLIKELY(target_of(image, record) >= image->size)) return DAMAGED;
        if (is_in_sight(load32(image->states + target_of(image, record) + 2), wanted))
            choose(image, at, record, SILENT_KEY, at->read, 0);
    }
    return OK;
}

/* Note the arcs of the mask that read the next letter or, at the end of the word, a tag. */
INLINE Status choose_reading(Search *search, const State *state, Place *at, size_t first, uint64_t arcs) {
    const Machine *machine = search->machine;
    const Position *here = &search->space->positions[at->read];
    for (; arcs; arcs &= arcs - 1) {
        uint64_t record = record_of(&machine->image, state, first + LOWEST_BIT(arcs));
        uint8_t key = state->keys[first + LOWEST_BIT(arcs)];
        const Pair *pair = pair_of(&machine->image, record);
        if (key == TAG_KEY) {
            if (UNLIKELY(pair->kind != TAG)) return DAMAGED;
            if (takes_tag(search, pair->upper)) choose(&machine->image, at, record, key, at->read, 0);
            continue;
        }
        /* In a large alphabet letters share keys. */
        uint32_t lower = pair == machine->image.pairs ? machine->letters[key] : pair->lower;
        if (lower == here->letter || lower == here->other_letter) choose(&machine->image, at, record, key, at->read + 1, 0);
    }
    return OK;
}

INLINE Status choose_all(Search *search, const State *state, Place *at, int wide) {
    const Position *here = &search->space->positions[at->read];
    Status status = OK;
    for (size_t first = 0; !status && first < state->count; first += KEYS_AT_ONCE) {
        size_t count = state->count - first < KEYS_AT_ONCE ? state->count - first : KEYS_AT_ONCE;
        const uint8_t *keys = state->keys + first;
        if (*keys == SILENT_KEY && (status = choose_silent(search, state, at, first, count, wide))) break;
        uint64_t arcs = matching(keys, count, here->key, wide);
        if (UNLIKELY(here->other_key != here->key)) arcs |= matching(keys, count, here->other_key, wide);
        status = choose_reading(search, state, at, first, arcs);
    }
    return status;
}

/* Go through the states in which just one arc reads the next letter, and copies it. Most states
 * are such, and need neither the path nor, but for their silent arcs, the stack. `state` is left
 * open at the first other one. */
INLINE Status run_on(Search *search, State *state, Place *at, int wide) {
    const Machine *machine = search->machine;
    Status status;
    for (const Position *here = &search->space->positions[at->read];; here++, at->read++) {
        if (UNLIKELY(!open_state(machine, at->offset, state))) return DAMAGED;
        if ((status = make_room(search->space, at, state->count))) return status;
        if (!here->is_plain || UNLIKELY(state->count > KEYS_AT_ONCE)) return OK;
        uint64_t arcs = matching(state->keys, state->count, here->key, wide);
        if (!arcs || arcs & (arcs - 1)) return OK;
        uint64_t record = record_of(&machine->image, state, LOWEST_BIT(arcs));
        if (record >> machine->image.pair_shift) return OK;
        if (*state->keys == SILENT_KEY && (status = choose_silent(search, state, at, 0, state->count, wide))) return status;
        at->weight += weight_of(&machine->image, record), at->offset = target_of(&machine->image, record);
    }
}

INLINE Status walk(Search *search, int wide) {
    Workspace *space = search->space;
    Place at;
    State state;
    Status status;
    if (!enter(search, &at)) return OK;
    do {
        if ((status = run_on(search, &state, &at, wide))) return status;
        if (state.shape->flags & IS_FINAL && at.read == search->word->letters.length &&
            (status = keep_path(search, at.depth, at.weight + final_weight(&state))))
            return status;
        if ((status = choose_all(search, &state, &at, wide))) return status;
        if (UNLIKELY((search->steps += 1 + state.count / 16) > MAX_STEPS)) return PAST_LIMIT;
        /* Weights do not fall along a path, so one past the bound is lost already. */
        do {
            if (at.top == space->choices.items) return OK;
        } while ((--at.top)->weight > search->bound || is_shut(search, at.top));
    } while (!(status = follow(search, &at, at.top)));
    return status;
}

#ifdef WIDE
WIDE __attribute__((flatten)) static Status walk_widely(Search *search) { return walk(search, 1); }
#endif

Status walk_to_analyse(Search *search) {
#ifdef WIDE
    if (HAS_WIDE_SCANS()) return walk_widely(search);
#endif
    return walk(search, 0);
}
