/* Order the states by the weight of the best path to them, with the fallback tiers last.
 *
 * Common words then share cache lines and pages. The search is a coarse best-first one: weights
 * fall into buckets, and within a bucket it goes depth first, so that the last states of a word
 * lie side by side. */
#include "packer.h"

/* The buckets reach a weight of 64. Rarer words than that all share the last one. */
enum { BUCKETS = 32 };
static const float BUCKET_WIDTH = 2.0f;

enum { NO_VISIT = -1 }; /* The bottom of a bucket's stack. */

/* A state that waits to be placed. The visits of one bucket form a linked stack. */
typedef struct {
    uint32_t state; /* Its number. */
    float weight;   /* The weight of the path by which it was reached. */
    int64_t below;  /* The next visit on the same stack, or NO_VISIT. */
} Visit;

/* The state of the search. */
typedef struct {
    const Fst *fst;        /* What is searched. */
    Visit *visits;         /* Room for a visit by each arc, and one to the root. */
    int64_t visit_count;   /* How many of them are in use. */
    int64_t tops[BUCKETS]; /* The top of each bucket's stack, or NO_VISIT. */
    uint32_t *order;       /* The states that are placed. */
    uint32_t placed_count; /* How many they are. */
    bool *is_placed;       /* For each state, whether it is among them. */
} Ordering;

/* Choose the bucket for a weight. Those before `current` are done with, and are not chosen. */
static int bucket_for(float weight, int current) {
    const float exact = weight / BUCKET_WIDTH;
    if (isnan(exact) || exact <= (float)current) return current;
    return exact < BUCKETS - 1 ? (int)exact : BUCKETS - 1;
}

/* Put a state on its bucket's stack, unless it is placed already. */
static void push_visit(Ordering *ordering, uint32_t state, float weight, int current_bucket) {
    if (ordering->is_placed[state]) return;
    const int bucket = bucket_for(weight, current_bucket);
    const int64_t number = ordering->visit_count++;
    ordering->visits[number] =
        (Visit){.state = state, .weight = weight, .below = ordering->tops[bucket]};
    ordering->tops[bucket] = number;
}

/* Place a visit's state, and plan visits to its targets. */
static void place_state(Ordering *ordering, Visit visit, int bucket, bool skips_gates) {
    const Fst *fst = ordering->fst;
    const StateRecord *state = &fst->states[visit.state];
    ordering->is_placed[visit.state] = true;
    ordering->order[ordering->placed_count++] = visit.state;
    for (uint32_t i = state->first_arc; i < arcs_end(state); i++) {
        const ArcRecord *arc = &fst->arcs[i];
        if (skips_gates && kind_of(fst, arc->upper) == SOURCE) continue;
        push_visit(ordering, arc->target, visit.weight + arc->weight, bucket);
    }
}

/* Place the states that can be reached from `root`, but not by way of the start state's gates. */
static void place_from(Ordering *ordering, uint32_t root) {
    for (int bucket = 0; bucket < BUCKETS; bucket++) ordering->tops[bucket] = NO_VISIT;
    ordering->visit_count = 0;
    push_visit(ordering, root, 0, 0);
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
        while (ordering->tops[bucket] != NO_VISIT) {
            const Visit visit = ordering->visits[ordering->tops[bucket]];
            ordering->tops[bucket] = visit.below;
            if (ordering->is_placed[visit.state]) continue;
            place_state(ordering, visit, bucket, visit.state == ordering->fst->start);
        }
    }
}

/* Place the known words, and then what lies behind each gate. */
static void place_tiers(Ordering *ordering) {
    const Fst *fst = ordering->fst;
    if (fst->start == NO_STATE) return;
    place_from(ordering, fst->start);
    const StateRecord *start = &fst->states[fst->start];
    for (uint32_t i = start->first_arc; i < arcs_end(start); i++) {
        const uint32_t target = fst->arcs[i].target;
        if (!ordering->is_placed[target]) place_from(ordering, target);
    }
}

uint32_t *order_states(const Fst *fst, uint32_t *count) {
    Ordering ordering = {
        .fst = fst,
        .visits = malloc(((size_t)fst->arc_count + 1) * sizeof(Visit)),
        .order = malloc(((size_t)fst->state_count + 1) * sizeof(uint32_t)),
        .is_placed = calloc((size_t)fst->state_count + 1, sizeof(bool)),
    };
    if (ordering.visits && ordering.order && ordering.is_placed) {
        place_tiers(&ordering);
    } else {
        free(ordering.order);
        ordering.order = NULL;
    }
    free(ordering.visits);
    free(ordering.is_placed);
    *count = ordering.placed_count;
    return ordering.order;
}
