/* Look a word up tier by tier: among the known words first, and then in each fallback. */
#include "search.h"

#include <math.h>

#define NO_LETTER UINT32_MAX /* No arc has this label. */

PendingArc *grow_stack(Workspace *space, size_t count, size_t more) {
    space->stack.count = count;
    if (!RESERVE(space->stack, more + 1)) return NULL;
    space->stack_end = space->stack.items + space->stack.capacity;
    return space->stack.items + count;
}

/* Set up `Workspace.word` for strict or loose matching, unless it is set up so already. */
static void prepare_word(Search *search, Matching matching) {
    if (search->matching == matching) return;
    search->matching = matching;

    const InputLetter *by_code = search->machine->input_letters[matching];
    const uint32_t *letters = search->space->input.items + search->word->letters.at;
    const size_t length = search->word->letters.length;
    InputLetter *word = search->space->word;
    for (size_t i = 0; i < length; i++) word[i] = by_code[letters[i]];

    /* Past the end of the word no letter matches, and a tag does. */
    const InputLetter end = {
        .letter = NO_LETTER,
        .other_letter = NO_LETTER,
        .lookahead = end_bit(FIRST_BITS) | (end_bit(SECOND_BITS) << FIRST_BITS),
        .key = TAG_KEY,
        .other_key = TAG_KEY,
    };
    word[length] = end;
    word[length + 1] = end;
}

/* Tell whether generation also gives the words of this tier whose base is the input. */
static bool searches_by_base(const Search *search) {
    const long flags = search->request->flags;
    if (flags & BASE_ONLY) return true;
    if (search->tier == 0 && (flags & NO_BASE)) return false;
    return search->machine->tiers[search->tier].by_base;
}

/* Walk the current tier with the input as a lemma, as a base, or as each in turn. */
static Status generate_with(Search *search, Matching matching) {
    prepare_word(search, matching);
    if (!(search->request->flags & BASE_ONLY)) {
        search->by_base = false;
        Status status = walk_to_generate(search);
        if (status) return status;
    }
    if (!searches_by_base(search)) return OK;
    search->by_base = true;
    return walk_to_generate(search);
}

/* Generate from the current tier. A lemma is matched loosely only if it is unknown as written. */
static Status generate_in_tier(Search *search, bool may_be_loose) {
    Status status = generate_with(search, STRICT_MATCHING);
    if (status || !may_be_loose || search->is_known) return status;
    return generate_with(search, LOOSE_MATCHING);
}

/* Analyse in the current tier. */
static Status analyze_in_tier(Search *search, const Tier *tier, bool may_be_loose) {
    prepare_word(search, may_be_loose ? LOOSE_MATCHING : STRICT_MATCHING);
    Status status = walk_to_analyze(search);
    /* A word with a capital may be a name that this tier lacks, so the search goes on. */
    if (tier->name_cost && search->word->casing == TITLE_CASE) search->is_known = false;
    return status;
}

/* Tell whether the search ends before the current tier. */
static bool ends_before(const Search *search, const Tier *tier) {
    const long flags = search->request->flags;
    /* A word of several parts gets no fallback here, as the caller reads it part by part. */
    if (search->tier > 0 && search->word->has_joiner && !(flags & WHOLE_WORD)) return true;
    return search->is_known && !(flags & EVERY_TIER) && !tier->annotates;
}

/* Tell whether a tier that was not asked for must be walked, as it may block one that was. */
static bool must_probe(const Search *search, const Tier *tier) {
    const Request *request = search->request;
    if (!tier->blocks_later_tiers || request->generating) return false;
    if (request->flags & EVERY_TIER) return false;
    long later_tiers = (request->flags & TIER_BITS) >> search->tier;
    return later_tiers != 0;
}

/* Tell whether the tier could only add annotations to readings, and none would be used. */
static bool annotates_in_vain(const Search *search, const Tier *tier) {
    if (!tier->annotates || search->request->generating) return false;
    if (search->best_beam_weight[search->tier - 1] == NO_RESULT) return false;
    return !search->wants_annotations || (search->request->flags & BEST_ONLY);
}

/* Walk the current tier, unless it can add nothing. */
static Status search_tier(Search *search, const Tier *tier) {
    search->is_probing = !(search->request->flags & (1 << search->tier));
    if (search->is_probing && !must_probe(search, tier)) return OK;
    if (annotates_in_vain(search, tier)) return OK;
    bool may_be_loose = search->word->has_alternates && tier->is_loose;
    if (tier->is_loose_retry && !may_be_loose) return OK;

    /* An annotating tier belongs to the one before it, and so inherits what that one knows. */
    if (!tier->annotates) search->is_known = false;
    search->bound = INFINITY;
    if (search->request->generating) return generate_in_tier(search, may_be_loose);
    return analyze_in_tier(search, tier, may_be_loose);
}

/* Search the first `tier_count` tiers, and rank what they give. */
static Status search_tiers(const Machine *machine, const Request *request, Workspace *space,
                           const Word *word, int tier_count) {
    if (!space->stack.items && !grow_stack(space, 0, 0)) return NO_MEMORY;

    /* Clearing all of it would be a noticeable part of a lookup. The rest is set before use. */
    Search search;
    search.machine = machine;
    search.request = request;
    search.space = space;
    search.word = word;
    search.matching = MATCHINGS;
    search.by_base = false;
    search.is_guarded = machine->is_cyclic || machine->flag_feature_count > 0;
    search.is_known = false;
    search.wants_annotations = false;
    search.steps = 0;
    search.best_weight = INT64_MAX;

    for (search.tier = 0; search.tier < tier_count; search.tier++) {
        const Tier *tier = &machine->tiers[search.tier];
        search.best_beam_weight[search.tier] = NO_RESULT;
        if (ends_before(&search, tier)) break;
        Status status = search_tier(&search, tier);
        if (status) return status;
    }
    return rank_results(&search, word->results.at);
}

/* Tell whether a result is a listed word whose lemma is the input in capitals. */
static bool is_acronym(const Machine *machine, const Workspace *space, const Word *word,
                       const Result *result) {
    if (result->cuts.length || result->lemma.length != word->letters.length) return false;
    const uint32_t *input = space->input.items + word->letters.at;
    const uint32_t *lemma = space->letters.items + result->lemma.at;
    for (uint32_t i = 0; i < result->lemma.length; i++) {
        if (lemma[i] != capital_of(machine, input[i])) return false;
    }
    return true;
}

/* Tell whether the lexicon has the word as an acronym, and in no other way. */
static bool is_only_an_acronym(const Machine *machine, const Workspace *space, const Word *word) {
    for (size_t i = word->results.at; i < space->results.count; i++) {
        if (!is_acronym(machine, space, word, &space->results.items[i])) return false;
    }
    return true;
}

/* Tell whether a word has a capital, and its best reading may have to give way to a name. */
static bool may_hide_a_name(const Machine *machine, const Request *request, const Workspace *space,
                            const Word *word) {
    if (word->casing == LOWER_CASE || !(request->flags & CAPITALS_FALL_BACK)) return false;
    if (space->results.count == word->results.at) return false;
    const Result *best = &space->results.items[word->results.at];
    return machine->symbols[best->tag].tag_flags & RIVAL;
}

Status look_up(const Machine *machine, const Request *request, Workspace *space, Word *word) {
    word->results = (Span){.at = (uint32_t)space->results.count};
    if (!word->letters.length) return OK;
    if (word->has_stress_mark && (request->flags & SKIP_STRESSED)) return OK;

    Request adjusted = *request;
    int tier_count = machine->tier_count;
    const bool may_be_acronym = word->has_capitals && (request->flags & CAPITALS_FALL_BACK);
    if (may_be_acronym) {
        /* Such a word is left to the caller, unless all its known readings are of an acronym. */
        if (word->casing != UPPER_CASE || word->is_respelt) return OK;
        adjusted.flags &= ~BEST_ONLY;
        tier_count = 1;
    }

    const size_t letters_before = space->letters.count;
    Status status = search_tiers(machine, &adjusted, space, word, tier_count);
    if (status || (may_be_acronym && !is_only_an_acronym(machine, space, word)) ||
        may_hide_a_name(machine, request, space, word)) {
        space->results.count = word->results.at;
        space->letters.count = letters_before;
    }
    word->results.length = (uint32_t)(space->results.count - word->results.at);
    return status;
}
