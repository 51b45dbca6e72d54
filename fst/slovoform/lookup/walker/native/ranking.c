/* Drop the results that lie outside their beam, merge those that are one reading, and sort them.
 *
 * Each `compare_` function returns a negative number if `a` comes first, a positive one if `b`
 * does, and else 0. Their `letters` is the array in which the spans lie. */
#include "search.h"

/* Up to this many results, the quadratic methods are the quicker ones. */
enum { FEW_RESULTS = 8 };

/* The two orders in which results are sorted. */
typedef enum { FOR_MERGING, BEST_FIRST } Order;

/* Compare two runs of letters or symbols, as a dictionary would. */
static inline int compare_spans(const uint32_t *letters, Span a, Span b) {
    /* Results often share their letters, and then only the lengths can differ. */
    if (a.at != b.at) {
        for (size_t i = 0; i < a.length && i < b.length; i++) {
            uint32_t of_a = letters[a.at + i];
            uint32_t of_b = letters[b.at + i];
            if (of_a != of_b) return of_a < of_b ? -1 : 1;
        }
    }
    if (a.length != b.length) return a.length < b.length ? -1 : 1;
    return 0;
}

/* Compare by what makes a reading: its tag, features, lemma and text. */
static inline int compare_readings(const uint32_t *letters, const Result *a, const Result *b) {
    if (a->tag != b->tag) return a->tag < b->tag ? -1 : 1;
    int order = compare_spans(letters, a->features, b->features);
    if (order) return order;
    order = compare_spans(letters, a->lemma, b->lemma);
    if (order) return order;
    return compare_spans(letters, a->text, b->text);
}

/* Tell whether a result has a base or morphemes. */
static inline bool is_annotated(const Result *result) {
    return result->has_base || result->cuts.length > 0;
}

/* Put the paths to one reading side by side, and first the one that tells the most about it. */
static inline int compare_for_merging(const uint32_t *letters, const Result *a, const Result *b) {
    int order = compare_readings(letters, a, b);
    if (order) return order;
    if (a->tier != b->tier) return a->tier < b->tier ? -1 : 1;
    if (is_annotated(a) != is_annotated(b)) return is_annotated(a) ? -1 : 1;
    if (a->weight != b->weight) return a->weight < b->weight ? -1 : 1;
    if (a->has_base != b->has_base) return a->has_base ? 1 : -1;
    order = compare_spans(letters, a->base, b->base);
    if (order) return order;
    return compare_spans(letters, a->cuts, b->cuts);
}

/* Put the lowest weight first. Ties are broken so that the order of the walk does not show. */
static inline int compare_best_first(const uint32_t *letters, const Result *a, const Result *b) {
    if (a->weight != b->weight) return a->weight < b->weight ? -1 : 1;
    int order = compare_spans(letters, a->lemma, b->lemma);
    if (order) return order;
    if (a->tag != b->tag) return a->tag < b->tag ? -1 : 1;
    order = compare_spans(letters, a->features, b->features);
    if (order) return order;
    return compare_spans(letters, a->text, b->text);
}

/* Tell whether `a` comes strictly before `b` in this order. */
INLINE bool precedes(const uint32_t *letters, const Result *a, const Result *b, Order order) {
    if (order == BEST_FIRST) return compare_best_first(letters, a, b) < 0;
    return compare_for_merging(letters, a, b) < 0;
}

/* Sort a few results. */
INLINE void insertion_sort(const uint32_t *letters, Result *results, size_t count, Order order) {
    for (size_t i = 1; i < count; i++) {
        if (!precedes(letters, &results[i], &results[i - 1], order)) continue;
        const Result moving = results[i];
        size_t place = i;
        do {
            results[place] = results[place - 1];
            place--;
        } while (place > 0 && precedes(letters, &moving, &results[place - 1], order));
        results[place] = moving;
    }
}

/* Merge the sorted results before `half` with the sorted ones from there up to `count`. */
INLINE void merge_halves(Workspace *space, Result *results, size_t half, size_t count,
                         Order order) {
    const uint32_t *letters = space->letters.items;
    memcpy(space->scratch.items, results, half * sizeof *results);
    const Result *left = space->scratch.items;
    const Result *left_end = left + half;
    const Result *right = results + half;
    const Result *right_end = results + count;
    /* Once the left half is used up, the rest of the right one is in place already. */
    for (Result *next = results; left < left_end; next++) {
        if (right < right_end && precedes(letters, right, left, order)) {
            *next = *right++;
        } else {
            *next = *left++;
        }
    }
}

/* Sort results stably. qsort has no portable way to pass `letters`, and is slow on a few items. */
static void sort_results(Workspace *space, Result *results, size_t count, Order order) {
    if (count <= FEW_RESULTS) {
        insertion_sort(space->letters.items, results, count, order);
        return;
    }
    size_t half = count / 2;
    sort_results(space, results, half, order);
    sort_results(space, results + half, count - half, order);
    merge_halves(space, results, half, count, order);
}

/* Tell whether two of the results may be one reading. Mostly none are, which spares a sort. */
static bool may_have_duplicates(const Result *results, size_t count) {
    if (count > FEW_RESULTS) return true;
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (results[i].tag == results[j].tag) return true;
        }
    }
    return false;
}

/* Tell whether a result is close enough to the best of its tier to be given. */
static inline bool is_within_beam(const Search *search, const Result *result) {
    const Tier *tier = &search->machine->tiers[result->tier];
    /* Where the tier before has results, an annotating one adds only the words found by base. */
    if (tier->annotates && search->best_beam_weight[result->tier - 1] != NO_RESULT)
        return result->beam_weight == FOUND_BY_BASE;
    return result->beam_weight <= search->best_beam_weight[result->tier] + beam_of(search, tier);
}

/* Drop the results outside their beam, but for those that may annotate another. Returns how many
 * are left. */
static size_t prune(const Search *search, Result *results, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const Tier *tier = &search->machine->tiers[results[i].tier];
        if (tier->annotates || is_within_beam(search, &results[i])) results[kept++] = results[i];
    }
    return kept;
}

/* Let a result take what it can from a later path to the same reading. */
static inline void absorb(const Search *search, Result *merged, const Result *other) {
    const Tier *tiers = search->machine->tiers;
    const bool annotates = other->tier == merged->tier + 1 && tiers[other->tier].annotates;
    if (annotates && !is_annotated(merged)) {
        merged->has_base = other->has_base;
        merged->base = other->base;
        merged->cuts = other->cuts;
    }

    /* The weight of a later tier counts only against a tier that adds a cost to names. */
    const bool is_same_tier = other->tier == merged->tier;
    const bool has_name_cost = tiers[merged->tier].name_cost && !search->request->generating;
    if ((is_same_tier || has_name_cost) && other->weight < merged->weight)
        merged->weight = other->weight;
    if (is_same_tier && other->beam_weight < merged->beam_weight)
        merged->beam_weight = other->beam_weight;
}

/* Merge each run of paths to one reading, and keep it if it is within its beam. Returns how many
 * results are left. */
static size_t merge_duplicates(const Search *search, Result *results, size_t count) {
    const uint32_t *letters = search->space->letters.items;
    size_t kept = 0;
    size_t next = 0;
    while (next < count) {
        Result *merged = &results[next++];
        while (next < count && compare_readings(letters, merged, &results[next]) == 0)
            absorb(search, merged, &results[next++]);
        if (is_within_beam(search, merged)) results[kept++] = *merged;
    }
    return kept;
}

Status rank_results(Search *search, size_t first) {
    Workspace *space = search->space;
    size_t count = space->results.count - first;
    if (count < 2) return OK;
    if (!RESERVE(space->scratch, count)) return NO_MEMORY;
    Result *results = space->results.items + first;
    if (search->request->flags & UNMERGED) {
        sort_results(space, results, count, FOR_MERGING);
        return OK;
    }

    count = prune(search, results, count);
    if (may_have_duplicates(results, count)) sort_results(space, results, count, FOR_MERGING);
    count = merge_duplicates(search, results, count);
    sort_results(space, results, count, BEST_FIRST);
    space->results.count = first + count;
    return OK;
}
