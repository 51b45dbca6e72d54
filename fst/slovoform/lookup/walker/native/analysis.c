/* Walk one tier for the paths whose lower side spells a written word.
 *
 * This is the hottest code of the package. All of it is inlined into `walk`, which is compiled
 * twice: with the portable scans of scan.h, and with those for AVX2. */
#include "scan.h"
#include "walk.h"

/* The bits that a state's lookahead must have, if the rest of the word is to lie beyond it. */
INLINE uint32_t wanted_lookahead(const Search *search, uint32_t read) {
    const InputLetter *rest = &search->space->word[read];
    uint32_t first = rest[0].lookahead & FIRST_SET;
    uint32_t second = rest[1].lookahead & SECOND_SET;
    return first | second | length_bit(search->word->letters.length - read);
}

/* Pop the arc that was just pushed, if its weight is past the bound. */
INLINE void drop_if_past_bound(const Search *search, Cursor *at) {
    /* This is free of branches. The outcome is hard to predict, and the guesser has many arcs. */
    size_t dropped = at->top[-1].weight > search->bound ? 1 : 0;
    at->top -= dropped;
}

/* Push those of the `count` arcs from `first` on that read nothing, and may lead to the word. */
INLINE Status push_epsilon_arcs(const Search *search, const State *state, Cursor *at, size_t first,
                                size_t count, bool avx2) {
    const Image *image = &search->machine->image;
    const uint32_t wanted = wanted_lookahead(search, at->read);
    uint64_t arcs = arcs_with_key(state->keys + first, count, EPSILON_KEY, avx2);

    /* A state with many such arcs has their lookahead in a row, after its records. */
    if (state->layout->flags & HAS_ARC_LOOKAHEAD) {
        const uint8_t *row = state->records + state->arc_count * state->layout->record_width;
        row += FIELD_SIZE * first;
        if (UNLIKELY((uint64_t)(row - image->states) > image->size)) return DAMAGED;
        arcs = arcs_that_fit(row, arcs, wanted, avx2);
        for (; arcs; arcs = without_lowest_bit(arcs)) {
            uint64_t record = record_of(image, state, first + lowest_bit(arcs));
            push_arc(image, at, record, EPSILON_KEY, at->read, false);
            drop_if_past_bound(search, at);
        }
        return OK;
    }

    /* Otherwise it is the first optional field of each target. */
    for (; arcs; arcs = without_lowest_bit(arcs)) {
        uint64_t record = record_of(image, state, first + lowest_bit(arcs));
        uint32_t target = target_of(image, record);
        if (UNLIKELY(target >= image->size)) return DAMAGED;
        if (lookahead_fits(load32(image->states + target + FIXED_HEAD_SIZE), wanted))
            push_arc(image, at, record, EPSILON_KEY, at->read, false);
    }
    return OK;
}

/* Push the arcs of a mask that read the next letter or, at the end of the word, have a tag. The
 * mask's lowest bit stands for the arc `first`. */
INLINE Status push_matching_arcs(Search *search, const State *state, Cursor *at, size_t first,
                                 uint64_t arcs) {
    const Machine *machine = search->machine;
    const Image *image = &machine->image;
    const InputLetter *next = &search->space->word[at->read];
    for (; arcs; arcs = without_lowest_bit(arcs)) {
        size_t arc = first + lowest_bit(arcs);
        uint64_t record = record_of(image, state, arc);
        uint8_t key = state->keys[arc];
        const Pair *pair = pair_of(image, record);
        if (key == TAG_KEY) {
            if (UNLIKELY(pair->kind != TAG)) return DAMAGED;
            if (reach_tag(search, pair)) push_arc(image, at, record, key, at->read, false);
            continue;
        }
        /* In a large alphabet letters share keys, so the letter itself must match too. */
        uint32_t lower = is_copying(image, record) ? machine->letters[key] : pair->lower;
        if (lower == next->letter || lower == next->other_letter)
            push_arc(image, at, record, key, at->read + 1, false);
    }
    return OK;
}

/* Push every arc of the state by which the path can go on. */
INLINE Status push_arcs(Search *search, const State *state, Cursor *at, bool avx2) {
    const InputLetter *next = &search->space->word[at->read];
    for (size_t first = 0; first < state->arc_count; first += ARCS_PER_SCAN) {
        const uint8_t *keys = state->keys + first;
        size_t count = state->arc_count - first;
        if (count > ARCS_PER_SCAN) count = ARCS_PER_SCAN;

        /* The keys are sorted, so any epsilon arcs come first. */
        if (keys[0] == EPSILON_KEY) {
            Status status = push_epsilon_arcs(search, state, at, first, count, avx2);
            if (status) return status;
        }
        uint64_t arcs = arcs_with_key(keys, count, next->key, avx2);
        if (UNLIKELY(next->other_key != next->key))
            arcs |= arcs_with_key(keys, count, next->other_key, avx2);
        Status status = push_matching_arcs(search, state, at, first, arcs);
        if (status) return status;
    }
    return OK;
}

/* Move through the states in which just one arc reads the next letter, and copies it.
 *
 * Most states are like that, and such an arc needs neither the stack nor the path. On return,
 * `state` is the first state of another kind, and the stack has room for its arcs. */
INLINE Status follow_copying_arcs(Search *search, State *state, Cursor *at, bool avx2) {
    const Machine *machine = search->machine;
    const Image *image = &machine->image;
    for (const InputLetter *next = &search->space->word[at->read];; next++) {
        if (UNLIKELY(!open_state(machine, at->offset, state))) return DAMAGED;
        Status status = reserve_stack(search->space, at, state->arc_count);
        if (status) return status;

        if (!next->is_simple || UNLIKELY(state->arc_count > ARCS_PER_SCAN)) return OK;
        uint64_t arcs = arcs_with_key(state->keys, state->arc_count, next->key, avx2);
        if (!arcs || without_lowest_bit(arcs)) return OK;
        uint64_t record = record_of(image, state, lowest_bit(arcs));
        if (!is_copying(image, record)) return OK;

        if (state->keys[0] == EPSILON_KEY) {
            status = push_epsilon_arcs(search, state, at, 0, state->arc_count, avx2);
            if (status) return status;
        }
        at->weight += weight_of(image, record);
        at->offset = target_of(image, record);
        at->read++;
    }
}

/* Pop arcs until `at->top` is one that is worth following. Returns false if none is left. */
INLINE bool pop_arc(Search *search, const Workspace *space, Cursor *at) {
    while (at->top != space->stack.items) {
        at->top--;
        /* Weights do not fall along a path, so one that is past the bound is lost already. */
        if (at->top->weight > search->bound) continue;
        if (!is_barred(search, at->top)) return true;
    }
    return false;
}

/* Walk the current tier, with or without AVX2. */
INLINE Status walk(Search *search, bool avx2) {
    const Workspace *space = search->space;
    Cursor at;
    if (!start_walk(search, &at)) return OK;
    for (;;) {
        State state;
        Status status = follow_copying_arcs(search, &state, &at, avx2);
        if (status) return status;
        status = keep_if_final(search, &state, &at);
        if (status) return status;
        status = push_arcs(search, &state, &at, avx2);
        if (status) return status;
        if (!count_visit(search, &state)) return PAST_LIMIT;
        if (!pop_arc(search, space, &at)) return OK;
        status = follow_arc(search, &at, at.top);
        if (status) return status;
    }
}

#ifdef WITH_AVX2
/* The copy of `walk` that is compiled for AVX2. `flatten` inlines the scans into it. */
WITH_AVX2 __attribute__((flatten)) static Status walk_with_avx2(Search *search) {
    return walk(search, true);
}
#endif

bool uses_avx2(void) {
#ifdef WITH_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}

Status walk_to_analyze(Search *search) {
#ifdef WITH_AVX2
    if (uses_avx2()) return walk_with_avx2(search);
#endif
    return walk(search, false);
}
