/* The walker's core. It touches no Python object, so it can run without the GIL.
 * ../twin.py does the same in Python, and ../tables.py explains the tables. */
#ifndef SLOVOFORM_CORE_H
#define SLOVOFORM_CORE_H

#include "../../archive/native/image.h"

#define MAX_WORD 1000
#define MAX_PATH 4096
#define MAX_STEPS 1000000
#define MAX_RESULTS 50000
#define MAX_LETTERS (1u << 26)
#define MAX_TIERS 8
#define NO_LETTER UINT32_MAX
#define NO_ANCHOR (INT64_MAX / 2)
#define TICKS 10000.0 /* Weights are compared as whole numbers of these parts. */

enum { PLAIN = 255 }; /* The kind of an upper label that is a letter, or epsilon. */
enum { LOWER, TITLE, UPPER, TYPED, CASING = 3, MARKED = 4, DETAILED = 8 };
enum { EVERY_TIER = 1 << 8, WHOLE_WORD = 1 << 9, BASE_ONLY = 1 << 10, BEST_ONLY = 1 << 11, UNMERGED = 1 << 12 };
enum { NO_BASE = 1 << 13, REMEMBERED = 1 << 14, CAPITALS_FALL_BACK = 1 << 15 };
enum { LETTER = 0x1FFFFF, CAPITAL = 1 << 21, IGNORED = 1 << 22, JOINS = 1 << 23 };
typedef enum { OK, PAST_LIMIT, DAMAGED, NO_MEMORY } Status;

typedef struct { uint32_t upper, lower; uint8_t kind; } Pair;

/* The states stay where the archive has them. The small tables are checked copies, with an entry
 * for any index that a record can hold. */
typedef struct {
    const uint8_t *states;
    uint64_t size, target_mask, weight_mask, record_masks[RECORD_WIDTH + 1];
    uint32_t start, letters[256];
    unsigned target_bits, pair_shift;
    int shares_keys;
    Pair *pairs;
    float *weights;
} Image;

typedef struct { uint32_t at, length; } Span;
typedef struct { uint8_t kind, manner; Span text; } Symbol;
typedef struct { uint32_t folded, capital, alternate; } Character;
typedef struct { uint32_t bits; uint8_t key; } Key; /* With its bits in both sets of the lookahead. */

typedef struct {
    uint32_t gate;
    int64_t beams[2], name_cost;
    int by_base, loose, details, binding, has_entry;
    uint64_t entry; /* The record of the gate's arc. */
    uint8_t entry_key;
} Tier;

typedef struct {
    Image image;
    Symbol *symbols;
    uint32_t symbol_count, *symbol_letters;
    Character *characters;
    Key *keys; /* As many as characters. */
    uint32_t character_count;
    Tier tiers[MAX_TIERS];
    int tier_count;
    int64_t case_costs[3][4], marked_cost;
} Machine;

typedef struct {
    int generating;
    const uint8_t *allowed; /* A byte for each symbol, or NULL for any tag. */
    long flags;
} Request;

typedef struct {
    Span letters, results; /* No letters if folding failed. */
    uint8_t typed, joined, unchanged, has_alternates, has_capitals;
} Word;

typedef struct {
    int64_t weight, anchor;
    uint32_t tag;
    uint8_t tier, has_base;
    Span text, lemma, base, cuts; /* A cut is two numbers: its place and its symbol. */
} Result;

typedef struct { uint64_t record; float weight; uint16_t read, depth; uint8_t key, based; } Choice;
typedef struct { uint64_t record; uint8_t key; } Step;
/* A place in the word: its letter, another that it may stand for, and their lookahead and keys. */
typedef struct { uint32_t letter, other_letter, lookahead; uint8_t key, other_key; } Position;

#define VECTOR(type) struct { type *items; size_t count, room; }
typedef struct {
    VECTOR(uint32_t) typed, letters;
    VECTOR(Result) results, spare;
    VECTOR(Choice) choices;
    Step path[MAX_PATH];
    Position positions[MAX_WORD + 1];
} Workspace;

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

int grow(void *items, size_t *room, size_t wanted, size_t size);
#define RESERVE(vector, more) \
    ((vector).count + (more) <= (vector).room || \
     grow(&(vector).items, &(vector).room, (vector).count + (more), sizeof *(vector).items))

static inline Pair pair_on(const Image *image, Step step) {
    size_t number = (size_t)(step.record >> image->pair_shift);
    Pair pair = image->pairs[number];
    uint32_t copied = number ? 0 : image->letters[step.key];
    return (Pair){pair.upper | copied, pair.lower | copied, pair.kind};
}

static inline float weight_of(const Image *image, uint64_t record) {
    return image->weights[record >> image->target_bits & image->weight_mask];
}

/* A letter that the image lacks has the key that no walk takes. */
static inline Key key_of(const Machine *machine, uint32_t code) {
    return code < machine->character_count ? machine->keys[code] : (Key){0, GATE_KEY};
}

static inline Character character(const Machine *machine, uint32_t code) {
    return code < machine->character_count ? machine->characters[code] : (Character){0, 0, 0};
}

/* walk.c: add the word's results to the workspace, best first. */
Status look_up(const Machine *, const Request *, Workspace *, Word *);
void find_entry(const Image *, Tier *);

/* results.c */
typedef struct {
    uint64_t text, shared, own, base, cuts;
    uint32_t tag;
    int has_base, has_tail;
    double weight, at_tail;
} Measure;

typedef struct {
    const Machine *machine;
    const Request *request;
    Workspace *space;
    const Word *word;
    int tier, by_base, loose, known, wants_details, is_mute;
    float bound; /* No path of this tier that is heavier will be kept. */
    long steps;
    int64_t best_weight, best_anchor[MAX_TIERS];
    Measure trunk; /* Of the last path, less its last arc. */
    int spelt_casing; /* If the last result is that trunk and a tag, its casing, or else -1. */
} Search;

Status keep_path(Search *, size_t depth, float final, int is_sibling);
Status rank_results(Search *, size_t first);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
