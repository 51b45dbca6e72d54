/* Turn a whole path into a result: spell it, weigh it, and store it if it can be among the best. */
#include <math.h>

#include "spelling.h"

/* The walk sums weights before they are rounded to ticks. Its bound is higher by this much, so
 * that rounding never costs a result. */
#define BOUND_MARGIN 0.01

/* The two weights of a result, in ticks. `Result` explains them. */
typedef struct {
    int64_t weight;      /* That of the whole path, with its costs. */
    int64_t beam_weight; /* What the beam is applied to. */
} Weights;

/* Round a weight to ticks, with halves going up. This is quicker than a call to `floor`. */
INLINE int64_t to_ticks(double weight) {
    double scaled = weight * TICKS_PER_UNIT + 0.5;
    int64_t truncated = (int64_t)scaled;
    return truncated > scaled ? truncated - 1 : truncated;
}

/* Tell whether a path has a tag, and weights that can be rounded. NaN fails the comparisons. */
INLINE bool is_sound(const Spelling *spelling, double weight) {
    if (spelling->tag == NO_TAG) return false;
    return fabs(weight) < MAX_WEIGHT && fabs(spelling->weight_at_tail) < MAX_WEIGHT;
}

/* Add the costs of letter case, style and names to the weight of a path. */
INLINE Weights weigh(const Search *search, const Spelling *spelling, int tag_flags, double weight) {
    const Machine *machine = search->machine;
    const bool generating = search->request->generating;
    int64_t cost = machine->case_costs[search->word->casing][tag_flags & CASING];
    if (generating) {
        if (tag_flags & MARKED) cost += machine->marked_cost;
    } else if (search->word->casing == TITLE_CASE) {
        cost += machine->tiers[search->tier].name_cost;
    }

    Weights weights = {.weight = to_ticks(weight) + cost};
    if (generating && search->by_base) {
        weights.beam_weight = FOUND_BY_BASE;
    } else if (generating && spelling->has_tail) {
        weights.beam_weight = to_ticks(spelling->weight_at_tail) + cost;
    } else {
        weights.beam_weight = weights.weight;
    }
    return weights;
}

/* Note the weights of a new path among the best so far. */
INLINE void update_best(Search *search, Weights weights) {
    int64_t *best_of_tier = &search->best_beam_weight[search->tier];
    if (weights.beam_weight != FOUND_BY_BASE && weights.beam_weight < *best_of_tier)
        *best_of_tier = weights.beam_weight;
    if (weights.weight < search->best_weight) search->best_weight = weights.weight;
}

/* Tighten the walk's bound, and tell whether a path with these weights is still worth keeping. */
INLINE bool apply_beam(Search *search, Weights weights) {
    const Request *request = search->request;
    const Tier *tier = &search->machine->tiers[search->tier];
    /* A path of any weight may annotate a good result of the tier before. */
    if (tier->annotates) return true;

    const bool best_only = request->flags & BEST_ONLY;
    const int64_t beam = request->flags & UNMERGED ? ENDLESS_BEAM : beam_of(search, tier);
    const int64_t beam_end = search->best_beam_weight[search->tier] + beam;
    if (!request->generating) {
        int64_t bound = best_only ? search->best_weight : beam_end;
        search->bound = (double)bound / TICKS_PER_UNIT + BOUND_MARGIN;
    }
    if (best_only && weights.weight > search->best_weight) return false;
    return weights.beam_weight <= beam_end;
}

/* The length of a spelling's base. Plain letters are spelt into it even if the path has none. */
INLINE size_t base_length_of(const Spelling *spelling) {
    return spelling->has_base ? spelling->base_length : 0;
}

/* Make room for one more result with this spelling. */
INLINE Status reserve_result(const Search *search, const Spelling *spelling) {
    Workspace *space = search->space;
    size_t letters = spelling->text_length + spelling->lemma_length + base_length_of(spelling);
    size_t size = letters + spelling->cuts_length + spelling->features_length;
    if (space->results.count - search->word->results.at >= MAX_RESULTS) return PAST_LIMIT;
    if (space->letters.count + size > MAX_LETTERS) return PAST_LIMIT;
    if (!RESERVE(space->results, 1) || !RESERVE(space->letters, size + BLOCK)) return NO_MEMORY;
    return OK;
}

/* Append letters or symbols to `Workspace.letters`, which has room, and return where they lie. */
INLINE Span store(Workspace *space, const uint32_t *letters, size_t length) {
    Span span = {.at = (uint32_t)space->letters.count, .length = (uint32_t)length};
    for (size_t i = 0; i < length; i += BLOCK)
        memcpy(space->letters.items + span.at + i, letters + i, BLOCK * sizeof *letters);
    space->letters.count += length;
    return span;
}

/* Copy the spelling of the latest path into a result. */
INLINE void store_spelling(Workspace *space, const Spelling *spelling, Result *result) {
    result->has_base = spelling->has_base;
    result->text = store(space, space->text, spelling->text_length);
    result->lemma = store(space, space->lemma.items, spelling->lemma_length);
    result->base = store(space, space->base.items, base_length_of(spelling));
    result->cuts = store(space, space->cuts, spelling->cuts_length);
    result->features = store(space, space->features, spelling->features_length);
}

/* Write a result in the letter case of its tag. A generated form also gets that of the input. */
INLINE void apply_casing(const Search *search, const Result *result, Casing tag_casing) {
    const Machine *machine = search->machine;
    uint32_t *letters = search->space->letters.items;
    const Casing typed = search->word->casing;
    const Casing casing = tag_casing == AS_TYPED ? typed : tag_casing;
    if (casing != LOWER_CASE) {
        const bool is_name = tag_casing == TITLE_CASE;
        recase(machine, letters + result->text.at, result->text.length, casing, is_name);
        recase(machine, letters + result->lemma.at, result->lemma.length, casing, is_name);
        recase(machine, letters + result->base.at, result->base.length, casing, is_name);
    }
    if (search->request->generating && typed != LOWER_CASE)
        recase(machine, letters + result->text.at, result->text.length, typed, false);
}

/* Tell whether a path spells just what its prefix does, apart from the tag on its last arc. */
INLINE bool is_prefix_and_tag(const Spelling *spelling, const Spelling *prefix) {
    /* A spelling starts as a copy of the prefix, so another tag must come from the last arc. */
    const bool last_arc_is_tag = spelling->tag != prefix->tag;
    /* That arc may have a written letter too, or copied letters of the input may follow it. */
    const bool has_further_letters = spelling->text_length != prefix->text_length;
    return last_arc_is_tag && !has_further_letters;
}

/* Append a result, for which there is room. */
INLINE void add_result(Search *search, const Spelling *spelling, Casing casing, Weights weights) {
    Workspace *space = search->space;
    Result *result = &space->results.items[space->results.count++];
    const bool can_share = is_prefix_and_tag(spelling, &search->prefix);

    if (can_share && search->shared_casing == (int)casing) {
        /* It is spelt just as the result before it, and shares that one's letters. */
        *result = result[-1];
    } else {
        search->shared_casing = can_share ? (int)casing : NOT_SHARED;
        result->tier = (uint8_t)search->tier;
        store_spelling(space, spelling, result);
        apply_casing(search, result, casing);
    }
    result->tag = spelling->tag;
    result->weight = weights.weight;
    result->beam_weight = weights.beam_weight;
}

Status keep_path(Search *search, size_t depth, double weight) {
    if (depth == 0) return DAMAGED; /* Every path has a tag, and so an arc. */
    Spelling spelling;
    Status status = spell_path(search, depth, &spelling);
    if (status) return status;
    /* Spelling a long path is work too. */
    search->steps += depth / ARCS_PER_STEP;
    if (!is_sound(&spelling, weight)) return DAMAGED;

    const int tag_flags = search->machine->symbols[spelling.tag].tag_flags;
    const Weights weights = weigh(search, &spelling, tag_flags, weight);
    update_best(search, weights);
    if (!apply_beam(search, weights)) return OK;
    if (tag_flags & ANNOTATED) search->wants_annotations = true;

    status = reserve_result(search, &spelling);
    if (status) return status;
    add_result(search, &spelling, tag_flags & CASING, weights);
    return OK;
}
