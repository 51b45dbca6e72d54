/* Look a word up tier by tier. analysis.c and generation.c walk one tier. */
#include <math.h>
#include <stdlib.h>

#include "state.h"

int grow(void *items, size_t *room, size_t wanted, size_t size) {
    void *old, *moved;
    memcpy(&old, items, sizeof old);
    if (wanted > SIZE_MAX / size / 4 || !(moved = realloc(old, (2 * wanted + 64) * size)))
        return 0;
    memcpy(items, &moved, sizeof moved);
    *room = 2 * wanted + 64;
    return 1;
}

Choice *widen_stack(Workspace *space, Choice *top, size_t more) {
    space->choices.count = top ? (size_t)(top - space->choices.items) : 0;
    if (!RESERVE(space->choices, more + 1)) return NULL;
    space->choices_end = space->choices.items + space->choices.room;
    return space->choices.items + space->choices.count;
}

/* Past the end of the word no letter matches, and a tag does. */
static void find_positions(Search *search) {
    const Position end = {NO_LETTER, NO_LETTER, end_bit(FIRST_BITS) | end_bit(SECOND_BITS) << FIRST_BITS, TAG_KEY, TAG_KEY, 0};
    const Position *known = search->machine->positions[search->loose];
    const uint32_t *letters = search->space->typed.items + search->word->letters.at;
    const size_t length = search->word->letters.length;
    Position *positions = search->space->positions;
    for (size_t i = 0; i < length; i++) positions[i] = known[letters[i]];
    positions[length] = positions[length + 1] = end;
}

static Status analyze_in_tier(Search *search, int may_be_loose) {
    if (search->loose != may_be_loose) search->loose = may_be_loose, find_positions(search);
    return walk_to_analyse(search);
}

/* A lemma is read loosely only if it is unknown as it is written. */
static Status generate_in_tier(Search *search, int may_be_loose) {
    int first = (search->request->flags & BASE_ONLY) != 0;
    int is_spared = !search->tier && search->request->flags & NO_BASE;
    int last = first || (search->machine->tiers[search->tier].by_base && !is_spared);
    Status status = OK;
    for (search->loose = 0; search->loose <= (may_be_loose && !search->known); search->loose++) {
        find_positions(search);
        for (search->by_base = first; !status && search->by_base <= last; search->by_base++)
            status = walk_to_generate(search);
    }
    return status;
}

void find_entry(const Machine *machine, Tier *tier) {
    const Image *image = &machine->image;
    State state;
    tier->start = NO_STATE;
    if (!open_state(machine, image->start, &state)) return;
    for (size_t arc = 0; arc < state.count && tier->start == NO_STATE; arc++) {
        uint64_t record = record_of(image, &state, arc);
        if (pair_of(image, record)->upper == tier->gate) tier->start = target_of(image, record), tier->weight = weight_of(image, record);
    }
}

/* Whether it matters that this tier knows the word: it would end an analysis that goes further. */
static int binds(const Request *request, int tier) {
    return !request->generating && !(request->flags & EVERY_TIER) && (request->flags & (EVERY_TIER - 1)) >> tier;
}

/* Whether every result has the word itself, in capitals, as its lemma. */
static int is_only_an_acronym(const Machine *machine, const Workspace *space, const Word *word) {
    for (size_t at = word->results.at; at < space->results.count; at++) {
        const Result *result = &space->results.items[at];
        if (result->cuts.length || result->lemma.length != word->letters.length) return 0;
        for (uint32_t i = 0; i < result->lemma.length; i++) {
            uint32_t letter = space->typed.items[word->letters.at + i], capital = character(machine, letter).capital;
            if (space->letters.items[result->lemma.at + i] != (capital ? capital : letter)) return 0;
        }
    }
    return 1;
}

Status look_up(const Machine *machine, const Request *request, Workspace *space, Word *word) {
    Search search; /* Clearing it whole would be a noticeable part of a lookup. */
    search.machine = machine, search.request = request, search.space = space, search.word = word;
    search.tier = search.by_base = search.known = search.wants_details = 0;
    search.is_guarded = machine->is_cyclic || machine->flag_features;
    search.loose = -1; /* The positions are not found yet. */
    search.steps = 0, search.best_weight = INT64_MAX;
    size_t first = space->results.count, letters = space->letters.count;
    Status status = OK;
    word->results = (Span){(uint32_t)first, 0};
    const int may_be_acronym = word->has_capitals && request->flags & CAPITALS_FALL_BACK;
    if (!word->letters.length || (may_be_acronym && (word->typed != UPPER || word->is_odd))) return OK;
    if (word->has_mark && request->flags & MARKS_FALL_BACK) return OK;
    const Request for_all = {request->generating, request->allowed, request->flags & ~BEST_ONLY};
    if (may_be_acronym) search.request = &for_all;
    if (!space->choices.items && !widen_stack(space, NULL, 0)) return NO_MEMORY;
    for (; !status && search.tier < (may_be_acronym ? 1 : machine->tier_count); search.tier++) {
        const Tier *tier = &machine->tiers[search.tier];
        search.best_anchor[search.tier] = NO_ANCHOR;
        if (search.tier && word->joined && !(request->flags & WHOLE_WORD)) break;
        if (search.known && !(request->flags & EVERY_TIER) && !tier->details) break;
        search.is_mute = !(request->flags >> search.tier & 1);
        if (search.is_mute && !(tier->binding && binds(request, search.tier))) continue;
        int is_idle = tier->details && !request->generating && search.best_anchor[search.tier - 1] != NO_ANCHOR;
        if (is_idle && (!search.wants_details || request->flags & BEST_ONLY)) continue;
        int loose = word->has_alternates && tier->loose;
        if (tier->retries && !loose) continue;
        search.known &= tier->details;
        search.bound = INFINITY;
        status = (request->generating ? generate_in_tier : analyze_in_tier)(&search, loose);
        if (tier->name_cost && !request->generating && word->typed == TITLE) search.known = 0;
    }
    if (!status) status = rank_results(&search, first);
    if (status || (may_be_acronym && !is_only_an_acronym(machine, space, word)))
        space->results.count = first, space->letters.count = letters;
    word->results.length = (uint32_t)(space->results.count - first);
    return status;
}
