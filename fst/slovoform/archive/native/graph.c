/* What the packer learns from a transducer's paths: an order for its states, and their lookahead. */
#include "packer.h"

enum { BANDS = 32, NO_VISIT = -1 };
static const float BAND_WIDTH = 2.0f;

/* An arc that waits to be followed. The arcs of one band form a stack. */
typedef struct { uint32_t target; float weight; int64_t below; } Visit;

typedef struct {
    const Fst *fst;
    Visit *visits;
    int64_t tops[BANDS], visit_count;
    uint32_t *order, placed;
    uint8_t *is_placed;
} Ordering;

static void plan_visit(Ordering *ordering, uint32_t target, float weight, int lowest_band) {
    if (ordering->is_placed[target]) return;
    float exact = weight / BAND_WIDTH;
    int band = !(exact > (float)lowest_band) ? lowest_band : exact < BANDS - 1 ? (int)exact : BANDS - 1;
    ordering->visits[ordering->visit_count] = (Visit){target, weight, ordering->tops[band]};
    ordering->tops[band] = ordering->visit_count++;
}

/* Band by band, and depth first within one, so that a word's last states lie side by side. */
static void place_from(Ordering *ordering, uint32_t root, int passes_gates) {
    const Fst *fst = ordering->fst;
    for (int band = 0; band < BANDS; band++) ordering->tops[band] = NO_VISIT;
    ordering->visit_count = 0;
    plan_visit(ordering, root, 0, 0);
    for (int band = 0; band < BANDS; band++) {
        while (ordering->tops[band] != NO_VISIT) {
            Visit visit = ordering->visits[ordering->tops[band]];
            ordering->tops[band] = visit.below;
            if (ordering->is_placed[visit.target]) continue;
            ordering->is_placed[visit.target] = 1;
            ordering->order[ordering->placed++] = visit.target;
            const State *state = &fst->states[visit.target];
            for (const Arc *arc = fst->arcs + state->first, *end = arc + state->count; arc < end; arc++)
                if (passes_gates || visit.target != root || kind_of(fst, arc->upper) != SOURCE)
                    plan_visit(ordering, arc->target, visit.weight + arc->weight, band);
        }
    }
}

/* The states that can be reached, by the weight of the best way to them, with fallbacks last.
 * Common words then share cache lines and pages. */
uint32_t *likeliest_first(const Fst *fst, uint32_t *count) {
    Ordering ordering = {fst, malloc(((size_t)fst->arc_count + 1) * sizeof(Visit)),
                         .order = malloc(((size_t)fst->state_count + 1) * sizeof(uint32_t)),
                         .is_placed = calloc((size_t)fst->state_count + 1, 1)};
    if (!ordering.visits || !ordering.order || !ordering.is_placed) {
        free(ordering.order), ordering.order = NULL;
    } else if (fst->start != NO_STATE) {
        const State *start = &fst->states[fst->start];
        place_from(&ordering, fst->start, 0);
        for (uint32_t i = 0; i < start->count; i++) place_from(&ordering, fst->arcs[start->first + i].target, 1);
    }
    free(ordering.visits), free(ordering.is_placed);
    *count = ordering.placed;
    return ordering.order;
}

/* The states that can be reached, each after those that it leads to, unless on a cycle. */
static uint32_t *targets_first(const Fst *fst, uint32_t *count) {
    size_t room = (size_t)fst->state_count + 1, depth = 0;
    uint32_t *order = malloc(room * sizeof *order), *stack = malloc(room * sizeof *stack);
    uint32_t *next_arc = calloc(room, sizeof *next_arc); /* Counted from 1, and 0 for a new state. */
    *count = 0;
    if (!order || !stack || !next_arc) free(order), order = NULL;
    else if (fst->start != NO_STATE) next_arc[stack[depth++] = fst->start] = 1;
    while (depth) {
        uint32_t number = stack[depth - 1];
        const State *state = &fst->states[number];
        if (next_arc[number] > state->count) {
            order[(*count)++] = stack[--depth];
            continue;
        }
        uint32_t target = fst->arcs[state->first + next_arc[number]++ - 1].target;
        if (!next_arc[target]) next_arc[stack[depth++] = target] = 1;
    }
    free(stack), free(next_arc);
    return order;
}

/* What may be read next from a state, as sets of letters. */
typedef struct {
    uint32_t first;  /* In analysis. */
    uint16_t coarse; /* The same in SECOND_BITS, from which earlier states get their `second`. */
    uint16_t second, of_lemma, of_base;
    uint16_t lengths; /* Bit n is for a rest of n letters, and bit LONG_REST for any more. */
    uint16_t reaches_base;
} Sets;

static Sets sets_of(const Fst *fst, const uint8_t *keys, const Sets *all, uint32_t number) {
    const State *state = &fst->states[number];
    Sets own = {0};
    if (state->final < INFINITY) {
        own.first = end_bit(FIRST_BITS), own.coarse = own.second = (uint16_t)end_bit(SECOND_BITS);
        own.lengths = 1, own.of_lemma = own.of_base = (uint16_t)end_bit(GENERATION_BITS);
    }
    for (uint32_t i = state->first; i < state->first + state->count; i++) {
        const Arc *arc = &fst->arcs[i];
        const Sets *next = &all[arc->target];
        if (arc->lower) {
            own.first |= letter_bit(keys[i], FIRST_BITS), own.coarse |= letter_bit(keys[i], SECOND_BITS);
            own.second |= next->coarse;
            own.lengths |= (next->lengths << 1 & ((2 << LONG_REST) - 1)) | (next->lengths & 1 << LONG_REST);
        } else {
            own.first |= next->first, own.coarse |= next->coarse, own.second |= next->second;
            own.lengths |= next->lengths;
        }
        int kind = kind_of(fst, arc->upper);
        uint32_t letter = kind < 0 ? arc->upper : fst->initials[arc->upper - FIRST_SYMBOL];
        uint32_t bit = letter_bit(letter, GENERATION_BITS);
        own.of_lemma |= letter && (kind < 0 || kind == OWN || kind == TAIL) ? bit : next->of_lemma;
        own.of_base |= letter && (kind < 0 || kind == BASE) ? bit : next->of_base;
        own.reaches_base |= kind == BASE || next->reaches_base;
    }
    return own;
}

Lookahead *find_lookahead(const Fst *fst, const uint8_t *keys) {
    uint32_t count, *order = targets_first(fst, &count);
    Sets *sets = calloc((size_t)fst->state_count + 1, sizeof *sets);
    Lookahead *found = order && sets ? malloc(((size_t)fst->state_count + 1) * sizeof *found) : NULL;
    /* Sets only grow, so going round cycles comes to an end. */
    for (int changed = found != NULL; changed;) {
        changed = 0;
        for (uint32_t i = 0; i < count; i++) {
            Sets own = sets_of(fst, keys, sets, order[i]);
            changed |= memcmp(&own, &sets[order[i]], sizeof own) != 0;
            sets[order[i]] = own;
        }
    }
    for (uint32_t i = 0; found && i < fst->state_count; i++) {
        uint32_t of_base = sets[i].reaches_base ? sets[i].of_base : 0;
        found[i] = (Lookahead){sets[i].first | (uint32_t)sets[i].second << FIRST_BITS,
                               sets[i].of_lemma | of_base << GENERATION_BITS};
        for (size_t rest = 0; rest <= LONG_REST; rest++)
            if (sets[i].lengths >> rest & 1) found[i].analysis |= length_bit(rest);
    }
    free(order), free(sets);
    return found;
}
