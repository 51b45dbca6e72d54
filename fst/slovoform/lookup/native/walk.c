/* Depth-first search for the paths that read a word. */
#include <math.h>
#include <stdlib.h>

#include "core.h"

#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define INLINE static inline
#define PREFETCH(address)
#endif

/* A state's arcs are followed by those of the states that it leads to, so fetch well ahead. */
enum { CACHE_LINE = 64, FETCHED_ARCS = 32 };

int grow(void *items, size_t *room, size_t wanted, size_t size) {
    void *old, *moved;
    memcpy(&old, items, sizeof old);
    if (wanted > SIZE_MAX / size / 4 || !(moved = realloc(old, (2 * wanted + 64) * size)))
        return 0;
    memcpy(items, &moved, sizeof moved);
    *room = 2 * wanted + 64;
    return 1;
}

/* Where the walk stands. All that takes it is inlined, so it stays in registers, and as
 * `generating` is then a constant, the compiler makes one lean walk for each direction. */
typedef struct {
    const uint8_t *arcs, *lookahead;
    const uint32_t *ahead;
    Choice *choices;
    size_t pending, read, depth;
    float weight;
    int based, generating;
} Place;

INLINE uint32_t number_at(const uint8_t *bytes, size_t offset) {
    uint32_t number;
    memcpy(&number, bytes + offset, sizeof number);
    return number;
}

INLINE uint32_t input_of(const Place *at, size_t arc) { return number_at(at->arcs, arc * ARC_SIZE); }
INLINE Arc arc_of(const Place *at, size_t arc) { return arc_at(at->arcs + arc * ARC_SIZE); }

/* The first arc whose input is not below `label`. The halving has no branch to mispredict. */
INLINE size_t seek(const Place *at, size_t arc, size_t end, uint32_t label) {
    size_t count = end - arc;
    for (size_t half; (half = count / 2); count -= half) arc += input_of(at, arc + half - 1) < label ? half : 0;
    return arc + (count && input_of(at, arc) < label);
}

/* Whether the word, from `read` on, may lie beyond this arc. */
INLINE int looks_ahead(const Search *search, const Place *at, size_t arc, size_t read, int based) {
    if (!at->lookahead) return 1;
    if (!at->generating) {
        uint32_t fit = number_at(at->lookahead, 8 * arc) & at->ahead[read];
        return (fit << SECOND_BITS != 0) & (fit >> FIRST_BITS != 0);
    }
    uint32_t state = arc_of(at, arc).target;
    if (based || state >= search->machine->members[1].state_count) return 1;
    return (number_at(at->lookahead, 4 * (size_t)state) & at->ahead[read]) != 0;
}

INLINE void choose(Place *at, size_t arc, size_t read, int based) {
    at->choices[at->pending++] = (Choice){(uint32_t)arc, at->weight + arc_of(at, arc).weight, (uint16_t)read,
                                          (uint16_t)based, (uint32_t)at->depth};
    if (at->lookahead && !at->generating) {
        uint32_t place = number_at(at->lookahead, 8 * arc + 4);
        uintptr_t arcs = (uintptr_t)at->arcs + (size_t)(place >> 8) * ARC_SIZE;
        uintptr_t lookahead = (uintptr_t)at->lookahead + (size_t)(place >> 8) * 8;
        for (int i = 0; i < FETCHED_ARCS * ARC_SIZE; i += CACHE_LINE) PREFETCH((const void *)(arcs + i));
        for (int i = 0; i < FETCHED_ARCS * 8; i += CACHE_LINE) PREFETCH((const void *)(lookahead + i));
    }
}

INLINE void choose_letter(const Search *search, Place *at, size_t arc, size_t end, uint32_t letter) {
    for (arc = seek(at, arc, end, letter); arc < end && input_of(at, arc) == letter; arc++)
        if (looks_ahead(search, at, arc, at->read + 1, at->based)) choose(at, arc, at->read + 1, at->based);
}

static int goes_on_with(const Search *search, const uint32_t *word, size_t left, Span text) {
    const Machine *machine = search->machine;
    const uint32_t *letters = machine->symbol_letters + text.at;
    if (text.length > left) return 0;
    for (size_t i = 0; i < text.length; i++)
        if (word[i] != letters[i] &&
            !(search->loose && letters[i] && character(machine, word[i]).alternate == letters[i]))
            return 0;
    return 1;
}

INLINE int takes_tag(Search *search, uint32_t symbol) {
    search->known = 1;
    return !search->is_mute && (!search->request->allowed || search->request->allowed[symbol]);
}

/* In generation symbols are input. They sort after letters, and so stand at the end. */
INLINE Status choose_symbols(Search *search, Place *at, size_t first, size_t arc, const uint32_t *rest, size_t left) {
    const Machine *machine = search->machine;
    while (arc > first && input_of(at, --arc) >= FIRST_SYMBOL) {
        uint32_t index = input_of(at, arc) - FIRST_SYMBOL;
        if (index >= machine->symbol_count) return DAMAGED;
        Symbol symbol = machine->symbols[index];
        size_t read = at->read;
        int based = at->based, fits;
        if (symbol.kind == TAG) {
            fits = !left && based == search->by_base && takes_tag(search, index);
        } else if (search->by_base ? symbol.kind == BASE : symbol.kind == OWN || symbol.kind == TAIL) {
            fits = goes_on_with(search, rest, left, symbol.text);
            read += symbol.text.length, based = search->by_base;
        } else {
            fits = symbol.kind != SOURCE && (symbol.kind != TAIL || based);
        }
        if (fits && looks_ahead(search, at, arc, read, based)) choose(at, arc, read, based);
    }
    return OK;
}

INLINE int read_state(const Fst *fst, uint64_t number, State *state) {
    if (number >= fst->state_count) return 0;
    memcpy(state, fst->states + number * STATE_SIZE, sizeof *state);
    return 1;
}

INLINE Status walk(Search *search, const int generating) {
    const Machine *machine = search->machine;
    const Fst *fst = &machine->members[generating];
    Workspace *space = search->space;
    const uint32_t *word = space->typed.items + search->word->letters.at;
    const size_t length = search->word->letters.length;
    const uint32_t gate = machine->tiers[search->tier].gate;
    Place at = {fst->arcs, generating ? machine->state_lookahead : machine->arc_lookahead, space->ahead,
                .generating = generating};
    State state;
    Status status;
    size_t kept_depth = 0; /* Of the last path kept, while all but its last arc are still in place. */

    if (fst->start < 0) return OK;
    if (!read_state(fst, (uint64_t)fst->start, &state)) return DAMAGED;
    for (;;) {
        size_t arc = state.first, end = arc + state.count;
        if ((uint64_t)state.first + state.count > fst->arc_count) return DAMAGED;
        space->choices.count = at.pending;
        if (!RESERVE(space->choices, 3 * (size_t)state.count + 1)) return NO_MEMORY;
        at.choices = space->choices.items;

        if (gate && !at.depth) {
            if (generating) arc = seek(&at, arc, end, gate);
            while (arc < end && (generating ? arc_of(&at, arc).input : arc_of(&at, arc).output) != gate) arc++;
            if (arc < end) choose(&at, arc, 0, 0);
        } else {
            if (at.read == length && state.final < INFINITY) {
                if ((status = keep_path(search, at.depth, state.final, kept_depth == at.depth))) return status;
                kept_depth = at.depth;
            }
            for (; arc < end && !input_of(&at, arc); arc++) {
                if (!looks_ahead(search, &at, arc, at.read, at.based)) continue;
                uint32_t symbol = arc_of(&at, arc).output - FIRST_SYMBOL;
                int kind = !generating && symbol < machine->symbol_count ? machine->symbols[symbol].kind : MORPHEME;
                if (kind == TAG ? at.read == length && takes_tag(search, symbol) : kind != SOURCE)
                    choose(&at, arc, at.read, at.based);
            }
            if (at.read < length) {
                uint32_t alternate = search->loose ? character(machine, word[at.read]).alternate : 0;
                choose_letter(search, &at, arc, end, word[at.read]);
                if (alternate) choose_letter(search, &at, arc, end, alternate);
            }
            if (generating && (status = choose_symbols(search, &at, arc, end, word + at.read, length - at.read)))
                return status;
        }

        search->steps += 1 + state.count / 16;
        /* Weights do not fall along a path, so one past the bound is lost already. */
        while (!generating && at.pending && at.choices[at.pending - 1].weight > search->bound) at.pending--;
        if (!at.pending) return OK;
        const Choice *choice = &at.choices[--at.pending];
        if (search->steps > MAX_STEPS || at.pending > MAX_STEPS || choice->depth >= MAX_PATH) return PAST_LIMIT;
        at.read = choice->read, at.depth = choice->depth, at.based = choice->based, at.weight = choice->weight;
        if (at.depth + 1 < kept_depth) kept_depth = 0;
        space->path[at.depth++] = at.arcs + (size_t)choice->arc * ARC_SIZE;
        /* Inside the word no final weight is needed, and the lookahead tells where the arcs lie. */
        uint32_t place = generating || !at.lookahead || at.read == length
                             ? MANY_ARCS : number_at(at.lookahead, 8 * (size_t)choice->arc + 4);
        if ((place & MANY_ARCS) != MANY_ARCS) state.first = place >> 8, state.count = place & MANY_ARCS;
        else if (!read_state(fst, arc_of(&at, choice->arc).target, &state)) return DAMAGED;
    }
}

/* The bits of the letter at this place, or of the end of the word, in a set of this width. */
INLINE uint32_t bits_at(const Search *search, size_t place, uint32_t width) {
    if (place >= search->word->letters.length) return 1u << (width - 1);
    uint32_t letter = search->space->typed.items[search->word->letters.at + place];
    uint32_t alternate = search->loose ? character(search->machine, letter).alternate : 0;
    return 1u << letter % (width - 1) | (alternate ? 1u << alternate % (width - 1) : 0);
}

static Status analyze_in_tier(Search *search, int may_be_loose) {
    search->loose = may_be_loose;
    for (size_t i = 0; i <= search->word->letters.length; i++)
        search->space->ahead[i] = bits_at(search, i, FIRST_BITS) | bits_at(search, i + 1, SECOND_BITS) << FIRST_BITS;
    return walk(search, 0);
}

/* A lemma is read loosely only if it is unknown as it is written. */
static Status generate_in_tier(Search *search, int may_be_loose) {
    int first = (search->request->flags & BASE_ONLY) != 0;
    int is_spared = !search->tier && search->request->flags & NO_BASE;
    int last = first || (search->machine->tiers[search->tier].by_base && !is_spared);
    Status status = OK;
    for (search->loose = 0; search->loose <= (may_be_loose && !search->known); search->loose++) {
        for (search->by_base = first; !status && search->by_base <= last; search->by_base++) {
            for (size_t i = 0; i <= search->word->letters.length; i++)
                search->space->ahead[i] = bits_at(search, i, GENERATOR_BITS) << search->by_base * GENERATOR_BITS;
            status = walk(search, 1);
        }
    }
    return status;
}

/* Whether it matters that this tier knows the word: it would end an analysis that goes further. */
static int binds(const Request *request, int tier) {
    return !request->generating && !(request->flags & EVERY_TIER) && (request->flags & (EVERY_TIER - 1)) >> tier;
}

Status look_up(const Machine *machine, const Request *request, Workspace *space, Word *word) {
    Search search; /* Clearing it whole would be a noticeable part of a lookup. */
    search.machine = machine, search.request = request, search.space = space, search.word = word;
    search.tier = search.by_base = search.known = search.wants_details = 0;
    search.steps = 0, search.best_weight = INT64_MAX;
    size_t first = space->results.count, letters = space->letters.count;
    Status status = OK;
    word->results = (Span){(uint32_t)first, 0};
    if (!word->letters.length) return OK;
    for (; !status && search.tier < machine->tier_count; search.tier++) {
        const Tier *tier = &machine->tiers[search.tier];
        search.best_anchor[search.tier] = NO_ANCHOR;
        if (search.tier && word->joined && !(request->flags & WHOLE_WORD)) break;
        if (search.known && !(request->flags & EVERY_TIER) && !tier->details) break;
        search.is_mute = !(request->flags >> search.tier & 1);
        if (search.is_mute && !(tier->binding && binds(request, search.tier))) continue;
        int is_idle = tier->details && !request->generating && search.best_anchor[search.tier - 1] != NO_ANCHOR;
        if (is_idle && (!search.wants_details || request->flags & BEST_ONLY)) continue;
        int loose = word->has_alternates && tier->loose;
        search.known &= tier->details;
        search.bound = INFINITY;
        status = (request->generating ? generate_in_tier : analyze_in_tier)(&search, loose);
        if (tier->name_cost && !request->generating && word->typed == TITLE) search.known = 0;
    }
    if (!status) status = rank_results(&search, first);
    if (status) space->results.count = first, space->letters.count = letters;
    word->results.length = (uint32_t)(space->results.count - first);
    return status;
}
