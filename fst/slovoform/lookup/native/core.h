/* The walker's core. It touches no Python object, so it can run without the GIL.
 * ../twin.py does the same in Python, and ../tables.py explains the tables. */
#ifndef SLOVOFORM_CORE_H
#define SLOVOFORM_CORE_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define FIRST_SYMBOL 0x110000u
#define MAX_WORD 1000
#define MAX_PATH 4096
#define MAX_STEPS 1000000
#define MAX_RESULTS 50000
#define MAX_LETTERS (1u << 26)
#define MAX_TIERS 8
#define NO_ANCHOR (INT64_MAX / 2)
#define TICKS 10000.0 /* Weights are compared as whole numbers of these parts. */

enum { FIRST_BITS = 18, SECOND_BITS = 14, GENERATOR_BITS = 16, MANY_ARCS = 255 };
enum { TAG, MORPHEME, SOURCE, BASE, OWN, TAIL };
enum { LOWER, TITLE, UPPER, TYPED, CASING = 3, MARKED = 4, DETAILED = 8 };
enum { EVERY_TIER = 1 << 8, WHOLE_WORD = 1 << 9, BASE_ONLY = 1 << 10, BEST_ONLY = 1 << 11, UNMERGED = 1 << 12 };
enum { NO_BASE = 1 << 13 };
enum { LETTER = 0x1FFFFF, CAPITAL = 1 << 21, IGNORED = 1 << 22, JOINS = 1 << 23 };
typedef enum { OK, PAST_LIMIT, DAMAGED, NO_MEMORY } Status;

typedef struct { float final; uint32_t first, count; } State;
typedef struct { uint32_t input, output; float weight; uint32_t target; } Arc;
enum { STATE_SIZE = 20, ARC_SIZE = 16 };

/* The arrays lie wherever the archive put them, so they are read with memcpy. */
typedef struct {
    const uint8_t *states, *arcs;
    uint64_t state_count, arc_count;
    int64_t start;
} Fst;

typedef struct { uint32_t at, length; } Span;
typedef struct { uint8_t kind, manner; Span text; } Symbol;
typedef struct { uint32_t folded, capital, alternate; } Character;
typedef struct { uint32_t gate; int64_t beams[2], name_cost; int by_base, loose, details, binding; } Tier;

typedef struct {
    Fst members[2]; /* For analysis, and for generation. */
    const uint8_t *arc_lookahead, *state_lookahead; /* Of the analyser and the generator, or NULL. */
    Symbol *symbols;
    uint32_t symbol_count, *symbol_letters;
    Character *characters;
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
    uint8_t typed, joined, unchanged, has_alternates;
} Word;

typedef struct {
    int64_t weight, anchor;
    uint32_t tag;
    uint8_t tier, has_base;
    Span text, lemma, base, cuts; /* A cut is two numbers: its place and its symbol. */
} Result;

typedef struct { uint32_t arc; float weight; uint16_t read, based; uint32_t depth; } Choice;

#define VECTOR(type) struct { type *items; size_t count, room; }
typedef struct {
    VECTOR(uint32_t) typed, letters;
    VECTOR(Result) results, spare;
    VECTOR(Choice) choices;
    const uint8_t *path[MAX_PATH];
    uint32_t ahead[MAX_WORD + 2]; /* For each place in the word, its bits in the lookahead. */
} Workspace;

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

int grow(void *items, size_t *room, size_t wanted, size_t size);
#define RESERVE(vector, more) \
    ((vector).count + (more) <= (vector).room || \
     grow(&(vector).items, &(vector).room, (vector).count + (more), sizeof *(vector).items))

static inline Arc arc_at(const uint8_t *bytes) {
    Arc arc;
    memcpy(&arc, bytes, sizeof arc);
    return arc;
}

static inline Character character(const Machine *machine, uint32_t code) {
    return code < machine->character_count ? machine->characters[code] : (Character){0, 0, 0};
}

/* walk.c: add the word's results to the workspace, best first. */
Status look_up(const Machine *, const Request *, Workspace *, Word *);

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
