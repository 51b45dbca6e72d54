/* Read results off paths, merge those that are the same, and put them in order. */
#include <math.h>

#include "core.h"

#define UNANCHORED INT64_MIN

static inline int64_t ticks(double weight) {
    double scaled = weight * TICKS + 0.5;
    int64_t whole = (int64_t)scaled;
    return whole - (whole > scaled);
}

static inline void capitalise(const Machine *machine, uint32_t *letter) {
    uint32_t capital = character(machine, *letter).capital;
    if (capital) *letter = capital;
}

/* In a name each joined part has a capital, save a short one in the middle. */
static void recase(const Machine *machine, uint32_t *letters, Span span, int casing, int is_name) {
    letters += span.at;
    for (size_t i = 0; i < span.length && casing == UPPER; i++) capitalise(machine, letters + i);
    if (casing != TITLE || !span.length) return;
    for (size_t start = 0, end = 0; is_name && end <= span.length; end++) {
        if (end < span.length && !(character(machine, letters[end]).folded & JOINS)) continue;
        if (start < end && (end - start > 2 || end == span.length)) capitalise(machine, letters + start);
        start = end + 1;
    }
    capitalise(machine, letters);
}

/* The path leaves out the arcs that just copy the word's letters. Copy those up to this place. */
static inline void copy_letters(const Search *search, Spelling *sum, size_t place) {
    Workspace *space = search->space;
    const uint32_t *restrict word = space->typed.items + search->word->letters.at + sum->read;
    uint32_t *restrict text = space->text + sum->text, *restrict lemma = space->lemma.items + sum->lemma;
    uint32_t *restrict base = space->base.items + sum->base;
    const size_t count = place - sum->read;
    /* Whole blocks are quicker to copy than exact lengths, and all the arrays have room to spare. */
    for (size_t i = 0; i < count; i += BLOCK) {
        memcpy(text + i, word + i, BLOCK * sizeof *word), memcpy(lemma + i, word + i, BLOCK * sizeof *word);
        memcpy(base + i, word + i, BLOCK * sizeof *word);
    }
    sum->text += count, sum->lemma += count, sum->base += count, sum->read = place;
}

static inline int make_room(Workspace *space, const Spelling *sum, size_t more) {
    space->lemma.count = sum->lemma, space->base.count = sum->base;
    return RESERVE(space->lemma, more + BLOCK) && RESERVE(space->base, more + BLOCK);
}

/* Spell these steps of the path, and then the word up to `place`, onto what is in the workspace. */
static inline Status spell(const Search *search, size_t from, size_t depth, size_t place, Spelling *spelling) {
    const Machine *machine = search->machine;
    Workspace *space = search->space;
    Spelling sum = *spelling;
    const size_t letters = depth + search->word->letters.length;
    if (!make_room(space, &sum, letters)) return NO_MEMORY;
    for (const Step *step = space->path + from; step < space->path + depth; step++) {
        const Pair pair = *step->pair;
        if (step->from > sum.read) copy_letters(search, &sum, step->from);
        sum.read = step->to;
        space->text[sum.text] = pair.lower, sum.text += pair.lower != 0;
        if (pair.kind == PLAIN) {
            space->lemma.items[sum.lemma] = space->base.items[sum.base] = pair.upper;
            sum.lemma += pair.upper != 0, sum.base += pair.upper != 0;
        } else if (pair.kind == TAG) {
            sum.tag = pair.upper - FIRST_SYMBOL;
        } else if (pair.kind == MORPHEME) {
            space->cuts[sum.cuts++] = (uint32_t)sum.text, space->cuts[sum.cuts++] = pair.upper - FIRST_SYMBOL;
        } else if (pair.kind == FEATURE) {
            space->features[sum.features++] = pair.upper - FIRST_SYMBOL;
        } else if (pair.kind != FLAG) {
            const Span piece = machine->symbols[pair.upper - FIRST_SYMBOL].text;
            if (sum.lemma + sum.base + piece.length > MAX_LETTERS) return PAST_LIMIT;
            if (!make_room(space, &sum, piece.length + letters)) return NO_MEMORY;
            uint32_t *to = pair.kind == BASE ? space->base.items + sum.base : space->lemma.items + sum.lemma;
            for (size_t j = 0; j < piece.length; j++) to[j] = machine->symbol_letters[piece.at + j];
            if (pair.kind == BASE) sum.base += piece.length, sum.has_base = 1;
            else sum.lemma += piece.length;
            if (pair.kind == TAIL) sum.has_tail = 1, sum.at_tail = step->weight;
        }
    }
    if (place > sum.read) copy_letters(search, &sum, place);
    *spelling = sum;
    return OK;
}

static inline Span stored(Workspace *space, const uint32_t *letters, size_t length) {
    Span span = {(uint32_t)space->letters.count, (uint32_t)length};
    for (size_t i = 0; i < length; i += BLOCK) memcpy(space->letters.items + span.at + i, letters + i, BLOCK * sizeof *letters);
    space->letters.count += length;
    return span;
}

static void give_capitals(const Search *search, const Result *result) {
    const Machine *machine = search->machine;
    uint32_t *letters = search->space->letters.items;
    int typed = search->word->typed, own = machine->symbols[result->tag].manner & CASING;
    int casing = own == TYPED ? typed : own;
    if (casing) {
        recase(machine, letters, result->text, casing, own == TITLE);
        recase(machine, letters, result->lemma, casing, own == TITLE);
        recase(machine, letters, result->base, casing, own == TITLE);
    }
    if (search->request->generating && typed) recase(machine, letters, result->text, typed, 0);
}

/* Most paths differ from the one before in their last step alone, which is the tag. */
Status keep_path(Search *search, size_t depth, double weight) {
    const Machine *machine = search->machine;
    const int generating = search->request->generating;
    Workspace *space = search->space;
    if (!depth) return DAMAGED;
    Status status;
    const size_t last = space->path[depth - 1].from;
    if (search->kept_depth != depth || search->trunk.read != last) {
        search->trunk = (Spelling){.tag = UINT32_MAX}, search->spelt_casing = -1;
        if ((status = spell(search, 0, depth - 1, last, &search->trunk))) return status;
    }
    search->kept_depth = depth, search->steps += depth / 16;
    Spelling sum = search->trunk;
    if ((status = spell(search, depth - 1, depth, search->word->letters.length, &sum))) return status;
    const uint32_t tag = sum.tag;
    const int has_base = sum.has_base, has_tail = sum.has_tail;
    const double at_tail = sum.at_tail;
    if (tag == UINT32_MAX || !(fabs(weight) < 1e12 && fabs(at_tail) < 1e12)) return DAMAGED;

    int manner = machine->symbols[tag].manner;
    int64_t cost = machine->case_costs[search->word->typed][manner & CASING];
    if (generating && manner & MARKED) cost += machine->marked_cost;
    if (!generating && search->word->typed == TITLE) cost += machine->tiers[search->tier].name_cost;
    int64_t total = ticks(weight) + cost, anchor = total;
    if (generating) anchor = search->by_base ? UNANCHORED : has_tail ? ticks(at_tail) + cost : total;

    /* What cannot come out on top, or within the beam, need not be kept. */
    int64_t *best = &search->best_anchor[search->tier];
    if (anchor != UNANCHORED && anchor < *best) *best = anchor;
    if (total < search->best_weight) search->best_weight = total;
    int64_t beam = search->request->flags & UNMERGED ? NO_ANCHOR / 2 : machine->tiers[search->tier].beams[generating];
    int details = machine->tiers[search->tier].details, best_only = search->request->flags & BEST_ONLY;
    if (!generating && !details) {
        int64_t bound = best_only ? search->best_weight : *best + beam;
        search->bound = (double)bound / TICKS + 0.01;
    }
    if (best_only && !details && total > search->best_weight) return OK;
    if (!details && anchor > *best + beam) return OK;
    search->wants_details |= manner & DETAILED;

    const size_t base = has_base ? sum.base : 0, size = sum.text + sum.lemma + base + sum.cuts + sum.features;
    if (space->results.count - search->word->results.at >= MAX_RESULTS) return PAST_LIMIT;
    if (space->letters.count + size > MAX_LETTERS) return PAST_LIMIT;
    if (!RESERVE(space->results, 1) || !RESERVE(space->letters, size + BLOCK)) return NO_MEMORY;
    Result *result = &space->results.items[space->results.count++];
    int is_bare_tag = tag != search->trunk.tag && sum.text == search->trunk.text;
    if (is_bare_tag && search->spelt_casing == (manner & CASING)) {
        *result = result[-1];
        result->weight = total, result->anchor = anchor, result->tag = tag;
        return OK;
    }
    search->spelt_casing = is_bare_tag ? manner & CASING : -1;
    *result = (Result){total, anchor, tag, (uint8_t)search->tier, (uint8_t)has_base};
    result->text = stored(space, space->text, sum.text), result->lemma = stored(space, space->lemma.items, sum.lemma);
    result->base = stored(space, space->base.items, base), result->cuts = stored(space, space->cuts, sum.cuts);
    result->features = stored(space, space->features, sum.features);
    give_capitals(search, result);
    return OK;
}

#define BY(a, b) if ((a) != (b)) return (a) < (b) ? -1 : 1
#define BY_SPAN(field) if ((order = compare_spans(letters, a->field, b->field))) return order

static inline int compare_spans(const uint32_t *letters, Span a, Span b) {
    for (size_t i = 0; a.at != b.at && i < a.length && i < b.length; i++) BY(letters[a.at + i], letters[b.at + i]);
    BY(a.length, b.length);
    return 0;
}

static inline int by_identity(const uint32_t *letters, const Result *a, const Result *b) {
    int order;
    BY(a->tag, b->tag);
    BY_SPAN(features);
    BY_SPAN(lemma);
    BY_SPAN(text);
    return 0;
}

static inline int is_plain(const Result *result) { return !result->has_base && !result->cuts.length; }

/* Of several paths to one reading, the first is the one that tells the most about it. */
static inline int by_merit(const uint32_t *letters, const Result *a, const Result *b) {
    int order = by_identity(letters, a, b);
    if (order) return order;
    BY(a->tier, b->tier);
    BY(is_plain(a), is_plain(b));
    BY(a->weight, b->weight);
    BY(a->has_base, b->has_base);
    BY_SPAN(base);
    BY_SPAN(cuts);
    return 0;
}

static inline int by_rank(const uint32_t *letters, const Result *a, const Result *b) {
    int order;
    BY(a->weight, b->weight);
    BY_SPAN(lemma);
    BY(a->tag, b->tag);
    BY_SPAN(features);
    BY_SPAN(text);
    return 0;
}

/* qsort has no portable way to pass `letters`, and is slow on two or three items. */
static void sort(Workspace *space, Result *items, size_t count, int ranking) {
    const uint32_t *letters = space->letters.items;
#define BEFORE(a, b) ((ranking ? by_rank(letters, a, b) : by_merit(letters, a, b)) < 0)
    if (count <= 8) {
        for (size_t i = 1, j; i < count; i++) {
            Result item = items[i];
            for (j = i; j && BEFORE(&item, &items[j - 1]); j--) items[j] = items[j - 1];
            items[j] = item;
        }
        return;
    }
    size_t half = count / 2, left = 0, right = half;
    sort(space, items, half, ranking);
    sort(space, items + half, count - half, ranking);
    Result *spare = memcpy(space->spare.items, items, half * sizeof *items);
    for (Result *to = items; left < half; to++)
        *to = right < count && BEFORE(&items[right], &spare[left]) ? items[right++] : spare[left++];
}

static int may_repeat(const Result *items, size_t count) {
    int found = count > 8;
    for (size_t i = 1; !found && i < count; i++)
        for (size_t j = 0; j < i; j++) found |= items[i].tag == items[j].tag;
    return found;
}

static inline int is_within_beam(const Search *search, const Result *result) {
    const Tier *tier = &search->machine->tiers[result->tier];
    if (tier->details && search->best_anchor[result->tier - 1] != NO_ANCHOR) return result->anchor == UNANCHORED;
    return result->anchor <= search->best_anchor[result->tier] + tier->beams[search->request->generating];
}

Status rank_results(Search *search, size_t first) {
    Workspace *space = search->space;
    size_t count = space->results.count - first, kept = 0;
    if (count < 2) return OK;
    if (!RESERVE(space->spare, count)) return NO_MEMORY;
    const Tier *tiers = search->machine->tiers;
    Result *items = space->results.items + first;
    if (search->request->flags & UNMERGED) return sort(space, items, count, 0), OK;
    for (size_t i = 0; i < count; i++)
        if (tiers[items[i].tier].details || is_within_beam(search, &items[i])) items[kept++] = items[i];
    count = kept, kept = 0;
    if (may_repeat(items, count)) sort(space, items, count, 0);
    for (size_t i = 0; i < count;) {
        Result merged = items[i++];
        for (; i < count && !by_identity(space->letters.items, &merged, &items[i]); i++) {
            if (items[i].tier == merged.tier + 1 && tiers[items[i].tier].details && is_plain(&merged))
                merged.has_base = items[i].has_base, merged.base = items[i].base, merged.cuts = items[i].cuts;
            if (tiers[merged.tier].name_cost && !search->request->generating && items[i].weight < merged.weight)
                merged.weight = items[i].weight;
            if (items[i].tier != merged.tier) continue;
            if (items[i].weight < merged.weight) merged.weight = items[i].weight;
            if (items[i].anchor < merged.anchor) merged.anchor = items[i].anchor;
        }
        if (is_within_beam(search, &merged)) items[kept++] = merged;
    }
    sort(space, items, kept, 1);
    space->results.count = first + kept;
    return OK;
}
