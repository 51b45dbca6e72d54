/* Find what may be read after each state, so that the walker can skip dead ends. */
#include "packer.h"

/* What may be read after a state, as sets of bits. It has no padding, so memcmp can compare it. */
typedef struct {
    uint32_t first;        /* The keys that can come first, in FIRST_BITS. */
    uint16_t first_narrow; /* The same in SECOND_BITS. Earlier states take `second` from it. */
    uint16_t second;       /* The keys that can come second. */
    uint16_t lengths;      /* Bit n is for a rest of n letters, and bit LONG_REST for any more. */
    uint16_t of_lemma;     /* The letters with which a lemma can go on. */
    uint16_t of_base;      /* The letters with which a base can go on. */
    uint16_t reaches_base; /* 1 if a BASE symbol lies ahead, and else 0. */
} Continuations;

/* Fill `order` with the states that can be reached, depth first, and return how many they are.
 * `stack` has room for every state, and `next_arc` is all zeros. */
static uint32_t fill_postorder(const Fst *fst, uint32_t *order, uint32_t *stack,
                               uint32_t *next_arc) {
    if (fst->start == NO_STATE) return 0;
    uint32_t count = 0;
    size_t depth = 0;
    /* A state's arcs are counted from 1 here, so that 0 can mark a state that was not seen. */
    stack[depth++] = fst->start;
    next_arc[fst->start] = 1;
    while (depth) {
        const uint32_t number = stack[depth - 1];
        const StateRecord *state = &fst->states[number];
        if (next_arc[number] > state->arc_count) {
            order[count++] = number;
            depth--;
            continue;
        }
        const uint32_t target = fst->arcs[state->first_arc + next_arc[number] - 1].target;
        next_arc[number]++;
        if (!next_arc[target]) {
            stack[depth++] = target;
            next_arc[target] = 1;
        }
    }
    return count;
}

/* List the states that can be reached, each after its targets unless it is on a cycle. The caller
 * frees the list. Returns NULL if memory runs out. */
static uint32_t *postorder(const Fst *fst, uint32_t *count) {
    const size_t capacity = (size_t)fst->state_count + 1;
    uint32_t *order = malloc(capacity * sizeof *order);
    uint32_t *stack = malloc(capacity * sizeof *stack);
    uint32_t *next_arc = calloc(capacity, sizeof *next_arc);
    if (order && stack && next_arc) {
        *count = fill_postorder(fst, order, stack, next_arc);
    } else {
        free(order);
        order = NULL;
    }
    free(stack);
    free(next_arc);
    return order;
}

/* What may be read where a path ends: nothing but the end of the word. */
static Continuations at_end_of_word(void) {
    return (Continuations){
        .first = end_bit(FIRST_BITS),
        .first_narrow = (uint16_t)end_bit(SECOND_BITS),
        .second = (uint16_t)end_bit(SECOND_BITS),
        .lengths = 1 << 0,
        .of_lemma = (uint16_t)end_bit(GENERATION_BITS),
        .of_base = (uint16_t)end_bit(GENERATION_BITS),
    };
}

/* Make each length of a set one letter longer. The bit LONG_REST stays where it is. */
static uint16_t lengthen(uint16_t lengths) {
    const unsigned long_rest = 1u << LONG_REST;
    const unsigned shorter = lengths & (long_rest - 1);
    return (uint16_t)((shorter << 1) | (lengths & long_rest));
}

/* Add what analysis can read by way of an arc. `next` is what it can read after the arc. */
static void add_lower_side(Continuations *own, const ArcRecord *arc, uint8_t key,
                           const Continuations *next) {
    if (arc->lower == EPSILON) {
        own->first |= next->first;
        own->first_narrow |= next->first_narrow;
        own->second |= next->second;
        own->lengths |= next->lengths;
    } else {
        own->first |= letter_bit(key, FIRST_BITS);
        own->first_narrow |= letter_bit(key, SECOND_BITS);
        own->second |= next->first_narrow;
        own->lengths |= lengthen(next->lengths);
    }
}

/* Add what generation can read by way of an arc. `next` is what it can read after the arc. */
static void add_upper_side(Continuations *own, const Fst *fst, const ArcRecord *arc,
                           const Continuations *next) {
    const int kind = kind_of(fst, arc->upper);
    const uint32_t letter = kind == PLAIN ? arc->upper : fst->initials[arc->upper - FIRST_SYMBOL];
    const uint32_t bit = letter_bit(letter, GENERATION_BITS);
    const bool spells_lemma = letter && (kind == PLAIN || kind == OWN || kind == TAIL);
    const bool spells_base = letter && (kind == PLAIN || kind == BASE);
    own->of_lemma |= spells_lemma ? bit : next->of_lemma;
    own->of_base |= spells_base ? bit : next->of_base;
    own->reaches_base |= next->reaches_base;
    if (kind == BASE) own->reaches_base = 1;
}

/* Work out a state's continuations from those that `all` has so far for its targets. */
static Continuations continuations_of(const Fst *fst, const uint8_t *keys, const Continuations *all,
                                      const StateRecord *state) {
    Continuations own = is_final(state) ? at_end_of_word() : (Continuations){0};
    for (uint32_t i = state->first_arc; i < arcs_end(state); i++) {
        const ArcRecord *arc = &fst->arcs[i];
        add_lower_side(&own, arc, keys[i], &all[arc->target]);
        add_upper_side(&own, fst, arc, &all[arc->target]);
    }
    return own;
}

/* Update the continuations of the states in `order`, until none changes. The sets only grow, so
 * this ends even if there are cycles. */
static void propagate(const Fst *fst, const uint8_t *keys, const uint32_t *order, uint32_t count,
                      Continuations *all) {
    bool has_changed = true;
    while (has_changed) {
        has_changed = false;
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t number = order[i];
            const Continuations own = continuations_of(fst, keys, all, &fst->states[number]);
            if (memcmp(&own, &all[number], sizeof own) != 0) has_changed = true;
            all[number] = own;
        }
    }
}

/* Pack a state's continuations into the two numbers that an image stores. */
static Lookahead as_lookahead(const Continuations *own) {
    Lookahead lookahead = {
        .analysis = own->first | ((uint32_t)own->second << FIRST_BITS),
        .generation = own->of_lemma,
    };
    for (size_t rest = 0; rest <= LONG_REST; rest++) {
        if (own->lengths & (1u << rest)) lookahead.analysis |= length_bit(rest);
    }
    /* A path with no BASE symbol has no base, whatever its letters are. */
    if (own->reaches_base) lookahead.generation |= (uint32_t)own->of_base << GENERATION_BITS;
    return lookahead;
}

Lookahead *find_lookahead(const Fst *fst, const uint8_t *keys) {
    const size_t capacity = (size_t)fst->state_count + 1;
    uint32_t count = 0;
    uint32_t *order = postorder(fst, &count);
    Continuations *all = calloc(capacity, sizeof *all);
    Lookahead *lookahead = order && all ? malloc(capacity * sizeof *lookahead) : NULL;
    if (lookahead) {
        propagate(fst, keys, order, count, all);
        for (uint32_t i = 0; i < fst->state_count; i++) lookahead[i] = as_lookahead(&all[i]);
    }
    free(order);
    free(all);
    return lookahead;
}
