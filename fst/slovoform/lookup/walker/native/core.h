/* The walker's core. It touches no Python object, so it can run without the GIL.
 * ../python_walker.py does the same in Python, and ../walker_tables.py explains the tables. */
#ifndef SLOVOFORM_CORE_H
#define SLOVOFORM_CORE_H

#include "../../../archive/native/image.h"

#define MAX_WORD 1000
#define MAX_PATH 4096
#define MAX_STEPS 1000000
#define MAX_RESULTS 50000
#define MAX_LETTERS (1u << 26)
#define MAX_TIERS 8
#define NO_LETTER UINT32_MAX
#define NO_ANCHOR (INT64_MAX / 2)
#define TICKS 10000.0 /* Weights are compared as whole numbers of these parts. */

enum { BLOCK = 8 }; /* Letters are copied so many at a time. */
enum { PLAIN = 255 }; /* The kind of an upper label that is a letter, or epsilon. */
enum { LOWER, TITLE, UPPER, TYPED, CASING = 3, MARKED = 4, DETAILED = 8 };
enum { EVERY_TIER = 1 << 8, WHOLE_WORD = 1 << 9, BASE_ONLY = 1 << 10, BEST_ONLY = 1 << 11, UNMERGED = 1 << 12 };
enum { STRESS_MARK = 0x301 };
enum { NO_BASE = 1 << 13, REMEMBERED = 1 << 14, CAPITALS_FALL_BACK = 1 << 15, MARKS_FALL_BACK = 1 << 16, SYMBOL_BOUND = 17 };
enum { LETTER = 0x1FFFFF, CAPITAL = 1 << 21, IGNORED = 1 << 22, JOINS = 1 << 23 };
typedef enum { OK, PAST_LIMIT, DAMAGED, NO_MEMORY } Status;

typedef struct { uint32_t upper, lower; uint8_t kind; } Pair;
/* What a state's flags say. */
typedef struct { uint64_t record_mask; uint32_t follower_mask; uint8_t flags, head_size, width, arc_size; } Shape;

/* The states stay where the archive has them. The small tables are checked copies, with an entry
 * for any index that a record can hold. */
typedef struct {
    const uint8_t *states;
    uint64_t size, target_mask, weight_mask;
    uint32_t start;
    unsigned target_bits, pair_shift;
    Pair *pairs;
    double *weights;
} Image;

typedef struct { uint32_t at, length; } Span;
typedef struct { uint32_t feature; int32_t value; } Setting;
/* The manner of a flag diacritic is its operator. */
typedef struct { uint8_t kind, manner; union { Span text; Setting flag; }; } Symbol;
typedef struct { uint32_t folded, capital, alternate; } Character;
/* A letter of a word, and another that it may stand for, with their bits in the lookahead and their
 * keys. It is plain if it stands for no other, and has a key of its own. */
typedef struct { uint32_t letter, other_letter, bits; uint8_t key, other_key, is_plain; } Position;

typedef struct {
    uint32_t gate;
    int64_t beams[2], name_cost;
    int by_base, loose, details, binding;
    int retries; /* Whether it is the first tier again, for a word that must be read loosely. */
    uint32_t start; /* Where the gate leads, and its weight. */
    double weight;
} Tier;

typedef struct {
    Image image;
    uint32_t letters[256]; /* By key. */
    Pair copying[256];
    Shape shapes[256];
    Symbol *symbols;
    uint32_t symbol_count, *symbol_letters;
    Character *characters;
    Position *positions[2]; /* For each character, read strictly and loosely. */
    uint32_t character_count;
    Tier tiers[MAX_TIERS];
    int tier_count, is_cyclic, has_spread_tags;
    uint32_t flag_features;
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
    uint8_t has_mark; /* Whether folding dropped a stress mark. */
    uint8_t is_odd; /* Whether folding changed more than letter case. */
} Word;

typedef struct {
    int64_t weight, anchor;
    uint32_t tag;
    uint8_t tier, has_base;
    Span text, lemma, base, cuts; /* A cut is two numbers: its place and its symbol. */
    Span features;                /* The symbols of those that are spread along the path. */
} Result;

/* An arc that waits to be tried, and one on the path. Each reads the letters from `from` up to `to`. */
typedef struct { uint64_t record; double weight; uint16_t depth, from, to; uint8_t key, has_base; } Choice;
typedef struct { const Pair *pair; double weight; uint32_t target; uint16_t from, to; } Step;
/* What a feature held before the flag diacritic at this depth of the path. */
typedef struct { Setting before; uint32_t depth; } Undo;

#define VECTOR(type) struct { type *items; size_t count, room; }
typedef struct {
    VECTOR(uint32_t) typed, letters;
    VECTOR(uint32_t) lemma, base; /* With the next three, the spelling of the last path. */
    uint32_t text[MAX_PATH + MAX_WORD + BLOCK], cuts[2 * MAX_PATH + BLOCK], features[MAX_PATH + BLOCK];
    VECTOR(Result) results, spare;
    VECTOR(Choice) choices;
    Choice *choices_end;
    Step path[MAX_PATH];
    Position positions[MAX_WORD + 2];
    Undo undos[MAX_PATH + 1];
    size_t undo_count;
    int32_t flag_values[]; /* For each feature of the machine's flag diacritics. */
} Workspace;

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

int grow(void *items, size_t *room, size_t wanted, size_t size);
#define RESERVE(vector, more) \
    ((vector).count + (more) <= (vector).room || \
     grow(&(vector).items, &(vector).room, (vector).count + (more), sizeof *(vector).items))

static inline Character character(const Machine *machine, uint32_t code) {
    return code < machine->character_count ? machine->characters[code] : (Character){0, 0, 0};
}

/* search.c: add the word's results to the workspace, best first. */
Status look_up(const Machine *, const Request *, Workspace *, Word *);
void find_entry(const Machine *, Tier *);

/* results.c */
typedef struct {
    size_t text, lemma, base, cuts, features; /* How much of each is in the workspace. */
    uint32_t tag;
    int has_base, has_tail;
    size_t read;
    double at_tail;
} Spelling;

typedef struct {
    const Machine *machine;
    const Request *request;
    Workspace *space;
    const Word *word;
    int tier, by_base, loose, known, wants_details, is_mute, is_guarded;
    double bound; /* No path of this tier that is heavier will be kept. */
    size_t steps;
    size_t kept_depth; /* Of the last path kept, while all but its last step are still in place. */
    int64_t best_weight, best_anchor[MAX_TIERS];
    Spelling trunk; /* Of the last path, less its last arc. */
    int spelt_casing; /* If the last result is that trunk and a tag, its casing, or else -1. */
} Search;

Status keep_path(Search *, size_t depth, double weight);
Status rank_results(Search *, size_t first);

/* guards.c */
void undo_flags(Workspace *, uint32_t depth);
int admits(Search *, const Choice *);

/* analysis.c and generation.c */
Status walk_to_analyse(Search *);
Status walk_to_generate(Search *);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
