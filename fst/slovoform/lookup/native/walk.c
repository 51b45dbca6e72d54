/* Depth-first search for the paths that read a word. */
#include <math.h>
#include <stdlib.h>

#include "core.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#define LOWEST_BIT(mask) ((unsigned)__builtin_ctz(mask))
#else
#define INLINE static inline
#define PREFETCH(address)
INLINE unsigned LOWEST_BIT(uint32_t mask) { return mask & 1 ? 0 : 1 + LOWEST_BIT(mask >> 1); }
#endif

enum { KEYS_AT_ONCE = 32 };

int grow(void *items, size_t *room, size_t wanted, size_t size) {
    void *old, *moved;
    memcpy(&old, items, sizeof old);
    if (wanted > SIZE_MAX / size / 4 || !(moved = realloc(old, (2 * wanted + 64) * size)))
        return 0;
    memcpy(items, &moved, sizeof moved);
    *room = 2 * wanted + 64;
    return 1;
}

/* A state, opened. The image ends in padding, so a read may run a little past its records. */
typedef struct {
    const uint8_t *keys, *records;
    uint64_t record_mask;
    size_t count, width;
    unsigned flags;
} State;

INLINE int open_state(const Image *image, uint64_t offset, State *state) {
    if (offset >= image->size) return 0;
    const uint8_t *head = image->states + offset;
    state->flags = head[0], state->width = head[0] & RECORD_WIDTH, state->count = head[1];
    state->keys = head + head_size(state->flags);
    if (state->flags & HAS_LONG_COUNT) state->count = load32(state->keys - 4);
    if (offset + head_size(state->flags) + (uint64_t)state->count * (1 + state->width) > image->size) return 0;
    state->records = state->keys + state->count, state->record_mask = image->record_masks[state->width];
    return 1;
}

INLINE uint64_t record_of(const Image *image, const State *state, size_t arc) {
    uint64_t record;
    memcpy(&record, state->records + arc * state->width, sizeof record);
    return state->width ? record & state->record_mask : (uint64_t)(state->records - image->states);
}

INLINE float final_weight(const State *state) {
    float final;
    memcpy(&final, state->keys - (state->flags & HAS_LONG_COUNT ? 8 : 4), sizeof final);
    return final;
}

INLINE uint32_t target_of(const Image *image, uint64_t record) { return (uint32_t)(record & image->target_mask); }
INLINE const Pair *pair_of(const Image *image, uint64_t record) { return &image->pairs[record >> image->pair_shift]; }

/* A bit for each of the first `count` keys, up to KEYS_AT_ONCE, that is one of the three. */
INLINE uint32_t matching(const uint8_t *keys, size_t count, uint8_t a, uint8_t b, uint8_t c) {
    uint32_t mask = 0;
#ifdef __SSE2__
    for (int half = 0; half < 2; half++) {
        __m128i row = _mm_loadu_si128((const __m128i *)keys + half);
        __m128i same = _mm_or_si128(_mm_cmpeq_epi8(row, _mm_set1_epi8((char)a)), _mm_cmpeq_epi8(row, _mm_set1_epi8((char)b)));
        mask |= (uint32_t)_mm_movemask_epi8(_mm_or_si128(same, _mm_cmpeq_epi8(row, _mm_set1_epi8((char)c)))) << 16 * half;
    }
    return count < KEYS_AT_ONCE ? mask & ((1u << count) - 1) : mask;
#else
    for (size_t i = 0; i < count && i < KEYS_AT_ONCE; i++) mask |= (uint32_t)(keys[i] == a || keys[i] == b || keys[i] == c) << i;
    return mask;
#endif
}

/* Where the walk stands. All that takes it is inlined, so it stays in registers. */
typedef struct {
    Choice *choices;
    size_t pending, read, depth;
    float weight;
    int based;
} Place;

INLINE void choose(const Image *image, Place *at, uint64_t record, uint8_t key, size_t read, int based) {
    PREFETCH(image->states + target_of(image, record));
    at->choices[at->pending++] = (Choice){record, at->weight + weight_of(image, record), (uint16_t)read,
                                          (uint16_t)at->depth, key, (uint8_t)based};
}

INLINE int make_room(Workspace *space, Place *at, size_t more) {
    space->choices.count = at->pending;
    if (!RESERVE(space->choices, more + 1)) return 0;
    at->choices = space->choices.items;
    return 1;
}

INLINE int takes_tag(Search *search, uint32_t label) {
    const uint8_t *allowed = search->request->allowed;
    search->known = 1;
    return !search->is_mute && (!allowed || allowed[label - FIRST_SYMBOL]);
}

INLINE Status choose_for_analysis(Search *search, const Image *image, const State *state, Place *at) {
    const Position *here = &search->space->positions[at->read];
    for (size_t first = 0; first < state->count; first += KEYS_AT_ONCE) {
        uint32_t mask = matching(state->keys + first, state->count - first, SILENT_KEY, here->key, here->other_key);
        for (; mask; mask &= mask - 1) {
            size_t arc = first + LOWEST_BIT(mask);
            uint64_t record = record_of(image, state, arc);
            uint8_t key = state->keys[arc];
            if (key == SILENT_KEY) {
                if (target_of(image, record) >= image->size) return DAMAGED;
                uint32_t fit = load32(image->states + target_of(image, record) + 2) & here->lookahead;
                if ((fit << SECOND_BITS != 0) & (fit >> FIRST_BITS != 0)) choose(image, at, record, key, at->read, 0);
            } else if (key == TAG_KEY) {
                const Pair *pair = pair_of(image, record);
                if (pair->kind != TAG) return DAMAGED;
                if (takes_tag(search, pair->upper)) choose(image, at, record, key, at->read, 0);
            } else if (key != GATE_KEY) {
                /* Only in a large alphabet do letters share keys. */
                uint32_t lower = image->shares_keys ? pair_of(image, record)->lower : 0;
                if (image->shares_keys && !lower) lower = image->letters[key];
                if (!lower || lower == here->letter || lower == here->other_letter)
                    choose(image, at, record, key, at->read + 1, 0);
            }
        }
    }
    return OK;
}

static int goes_on_with(const Search *search, size_t read, Span text) {
    const uint32_t *letters = search->machine->symbol_letters + text.at;
    const Position *rest = search->space->positions + read;
    if (text.length > search->word->letters.length - read) return 0;
    for (size_t i = 0; i < text.length; i++)
        if (letters[i] != rest[i].letter && letters[i] != rest[i].other_letter) return 0;
    return 1;
}

/* The keys are of the lower side, so here each arc that does not just copy a letter is looked at. */
INLINE Status choose_for_generation(Search *search, const Image *image, const State *state, Place *at) {
    const Position *positions = search->space->positions, *here = &positions[at->read];
    const int is_at_end = at->read == search->word->letters.length, by_base = search->by_base;
    for (size_t arc = 0; arc < state->count; arc++) {
        uint64_t record = record_of(image, state, arc);
        uint8_t key = state->keys[arc];
        if (!(record >> image->pair_shift)) {
            uint32_t letter = image->letters[key];
            if (letter == here->letter || letter == here->other_letter) choose(image, at, record, key, at->read + 1, at->based);
            continue;
        }
        const Pair *pair = pair_of(image, record);
        size_t read = at->read;
        int based = at->based;
        if (pair->kind == PLAIN) {
            if (pair->upper && pair->upper != here->letter && pair->upper != here->other_letter) continue;
            read += pair->upper != 0;
        } else if (pair->kind == TAG) {
            if (!is_at_end || based != by_base || !takes_tag(search, pair->upper)) continue;
        } else if (by_base ? pair->kind == BASE : pair->kind == OWN || pair->kind == TAIL) {
            Span text = search->machine->symbols[pair->upper - FIRST_SYMBOL].text;
            if (!goes_on_with(search, read, text)) continue;
            read += text.length, based = by_base;
        } else if (pair->kind == SOURCE || (pair->kind == TAIL && !based)) {
            continue;
        }
        if (target_of(image, record) >= image->size) return DAMAGED;
        const uint8_t *next = image->states + target_of(image, record);
        if (based || load32(next + head_size(*next & HAS_ANALYSIS_LOOKAHEAD)) & positions[read].lookahead)
            choose(image, at, record, key, read, based);
    }
    return OK;
}

/* As `generating` is a constant here, the compiler makes one lean walk for each direction. */
INLINE Status walk(Search *search, const int generating) {
    const Image *image = &search->machine->image;
    const Tier *tier = &search->machine->tiers[search->tier];
    Workspace *space = search->space;
    const size_t length = search->word->letters.length;
    Place at = {0};
    State state;
    Status status;
    uint32_t offset = image->start;
    size_t kept_depth = 0; /* Of the last path kept, while all but its last arc are still in place. */
    long steps = search->steps;

    if (offset == NO_STATE || (tier->gate && !tier->has_entry)) return OK;
    if (tier->gate) {
        space->path[at.depth++] = (Step){tier->entry, tier->entry_key};
        offset = target_of(image, tier->entry), at.weight = weight_of(image, tier->entry);
    }
    for (;;) {
        if (!open_state(image, offset, &state)) return DAMAGED;
        if (state.flags & IS_FINAL && at.read == length) {
            if ((status = keep_path(search, at.depth, final_weight(&state), kept_depth == at.depth))) return status;
            kept_depth = at.depth, steps += (long)(at.depth / 16);
        }
        if (!make_room(space, &at, state.count)) return NO_MEMORY;
        if ((status = (generating ? choose_for_generation : choose_for_analysis)(search, image, &state, &at))) return status;

        steps += 1 + (long)(state.count / 16);
        /* Weights do not fall along a path, so one past the bound is lost already. */
        while (!generating && at.pending && at.choices[at.pending - 1].weight > search->bound) at.pending--;
        if (!at.pending) return search->steps = steps, OK;
        const Choice *choice = &at.choices[--at.pending];
        if (steps > MAX_STEPS || at.pending > MAX_STEPS || choice->depth >= MAX_PATH) return PAST_LIMIT;
        at.read = choice->read, at.depth = choice->depth, at.based = choice->based, at.weight = choice->weight;
        if (at.depth + 1 < kept_depth) kept_depth = 0;
        space->path[at.depth++] = (Step){choice->record, choice->key};
        offset = target_of(image, choice->record);
    }
}

/* Note what the walk asks about each place in the word. At its end no letter matches. */
static void find_positions(Search *search) {
    const Machine *machine = search->machine;
    const uint32_t *letters = search->space->typed.items + search->word->letters.at;
    const int generating = search->request->generating, shift = search->by_base * GENERATION_BITS;
    Position *position = &search->space->positions[search->word->letters.length];
    uint32_t second = end_bit(SECOND_BITS);
    *position = (Position){NO_LETTER, NO_LETTER, end_bit(FIRST_BITS) | second << FIRST_BITS, TAG_KEY, TAG_KEY};
    if (generating) position->lookahead = end_bit(GENERATION_BITS) << shift;
    for (size_t i = search->word->letters.length; i--;) {
        uint32_t letter = letters[i], other = search->loose ? character(machine, letter).alternate : 0;
        other = other ? other : letter;
        Key key = key_of(machine, letter), other_key = key_of(machine, other);
        uint32_t bits = key.bits | other_key.bits;
        *--position = (Position){letter, other, (bits & (end_bit(FIRST_BITS) - 1)) | second << FIRST_BITS, key.key, other_key.key};
        second = bits >> FIRST_BITS;
        if (generating) position->lookahead = (letter_bit(letter, GENERATION_BITS) | letter_bit(other, GENERATION_BITS)) << shift;
    }
}

static Status analyze_in_tier(Search *search, int may_be_loose) {
    if (search->loose != may_be_loose) search->loose = may_be_loose, find_positions(search);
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
            find_positions(search);
            status = walk(search, 1);
        }
    }
    return status;
}

void find_entry(const Image *image, Tier *tier) {
    State state;
    if (!open_state(image, image->start, &state)) return;
    for (size_t arc = 0; arc < state.count && !tier->has_entry; arc++) {
        tier->entry = record_of(image, &state, arc), tier->entry_key = state.keys[arc];
        tier->has_entry = pair_of(image, tier->entry)->upper == tier->gate;
    }
}

/* Whether it matters that this tier knows the word: it would end an analysis that goes further. */
static int binds(const Request *request, int tier) {
    return !request->generating && !(request->flags & EVERY_TIER) && (request->flags & (EVERY_TIER - 1)) >> tier;
}

Status look_up(const Machine *machine, const Request *request, Workspace *space, Word *word) {
    Search search; /* Clearing it whole would be a noticeable part of a lookup. */
    search.machine = machine, search.request = request, search.space = space, search.word = word;
    search.tier = search.by_base = search.known = search.wants_details = 0;
    search.loose = -1; /* The positions are not found yet. */
    search.steps = 0, search.best_weight = INT64_MAX;
    size_t first = space->results.count, letters = space->letters.count;
    Status status = OK;
    word->results = (Span){(uint32_t)first, 0};
    if (!word->letters.length || (word->has_capitals && request->flags & CAPITALS_FALL_BACK)) return OK;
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
