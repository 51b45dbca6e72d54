/* The transducer and its tables, as the walker reads them.
 *
 * tables.c fills a Machine once, from the `WalkerTables` of ../tables.py. It never changes after
 * that, so threads share it. */
#ifndef SLOVOFORM_MACHINE_H
#define SLOVOFORM_MACHINE_H

#include "../../../archive/native/image.h"
#include "compiler.h"

enum {
    MAX_TIERS = 8,     /* A request picks tiers by the bits of one byte. */
    BYTE_VALUES = 256, /* The length of a table that a key or a byte of flags indexes. */
};

/* Weights are compared as whole numbers of ticks, so that rounding cannot reorder equal ones. */
#define TICKS_PER_UNIT 10000.0
/* No sound archive has a weight this high, and its ticks still fit 64 bits with room to add. */
#define MAX_WEIGHT 1e12

/* The letter case of a word. In a tag, AS_TYPED says that its words keep the case of the input. */
typedef enum { LOWER_CASE, TITLE_CASE, UPPER_CASE, AS_TYPED } Casing;
enum { INPUT_CASINGS = 3, TAG_CASINGS = 4 };

/* The bits of `Symbol.tag_flags`. */
enum {
    CASING = 3,    /* The mask of the Casing in which the dictionary writes words with this tag. */
    MARKED = 4,    /* Generation puts forms with this tag last. */
    ANNOTATED = 8, /* The annotating tier, which search.h explains, has this tag. */
    RIVAL = 16,    /* A form with this tag may be spelt like a name that the grammar prefers. */
};

/* The bits of `Character.folded`. */
enum {
    LETTER = 0x1FFFFF, /* The mask of the letter that the character stands for. */
    CAPITAL = 1 << 21, /* It is a capital. */
    IGNORED = 1 << 22, /* Folding drops it, as it does a stress mark. */
    JOINS = 1 << 23,   /* It joins the parts of a word, as a hyphen does. */
};

/* A run of numbers in an array. */
typedef struct {
    uint32_t at;     /* The index of the first. */
    uint32_t length; /* How many there are. */
} Span;

/* The labels of an arc. */
typedef struct {
    uint32_t upper; /* A letter of the lemma, a symbol, or EPSILON. */
    uint32_t lower; /* A letter of the written word, or EPSILON. */
    uint8_t kind;   /* The kind of the upper symbol, or PLAIN. */
} Pair;

/* What a state's byte of flags implies, worked out beforehand for each value of the byte. */
typedef struct {
    uint64_t record_mask;   /* The bits of an 8-byte read that belong to one record. */
    uint32_t follower_mask; /* The mask of a target if the records have no bytes, and else 0. */
    uint8_t flags;          /* The byte itself. */
    uint8_t head_size;      /* The bytes before the keys. */
    uint8_t record_width;   /* The bytes of a record. */
    uint8_t arc_size;       /* The bytes of a key and a record. */
} StateLayout;

/* A lookup image. Its states stay where the archive has them. Its small tables are checked copies
 * with an entry for any number that a record can hold, so a damaged record cannot overrun them. */
typedef struct {
    const uint8_t *states; /* The first byte of the states. */
    uint64_t size;         /* The bytes of the states, without the padding. */
    uint64_t target_mask;  /* The bits of a record that hold the target. */
    uint64_t weight_mask;  /* The bits that hold the weight's number, once they are shifted down. */
    uint32_t start;        /* The offset of the start state, or NO_STATE. */
    unsigned weight_shift; /* Where in a record the weight's number starts. */
    unsigned pair_shift;   /* Where the pair's number starts. */
    Pair *pairs;           /* The label pairs, by number. */
    double *weights;       /* The weights, by number. */
} Image;

/* A feature of flag diacritics, with a value. ../flag_diacritics.py explains the numbers. */
typedef struct {
    uint32_t feature; /* The number of the feature. */
    int32_t value;    /* The number of a value, its negation for "any other", or 0 for none. */
} FlagSetting;

/* A label that is not a letter. */
typedef struct {
    uint8_t kind;          /* TAG, MORPHEME and so on. */
    uint8_t tag_flags;     /* For a TAG: the bits CASING, MARKED, ANNOTATED and RIVAL. */
    char flag_operator;    /* For a FLAG: one of P, N, R, D, C and U. */
    union {
        Span text;         /* For BASE, OWN and TAIL: its letters in `Machine.symbol_letters`. */
        FlagSetting flag;  /* For a FLAG: what it sets or tests. */
    };
} Symbol;

/* What the grammar knows of a character. All zeros stands for one that it does not know. */
typedef struct {
    uint32_t folded;    /* The letter that it stands for, with CAPITAL, IGNORED and JOINS. */
    uint32_t capital;   /* Its capital, if it is a small letter, and else 0. */
    uint32_t alternate; /* Another letter that it may stand for, or 0. */
} Character;

/* Whether a letter of the input matches only itself, or its alternate as well. */
typedef enum { STRICT_MATCHING, LOOSE_MATCHING, MATCHINGS } Matching;

/* A letter of the input, with all that is needed to match arcs against it. */
typedef struct {
    uint32_t letter;       /* The letter itself. */
    uint32_t other_letter; /* Its alternate in loose matching, and else the letter again. */
    uint32_t lookahead;    /* The bits of both in FIRST_SET and SECOND_SET. */
    uint8_t key;           /* The key of the arcs that read `letter`. */
    uint8_t other_key;     /* The key of those that read `other_letter`. */
    bool is_simple;        /* It has no alternate, and is the letter that its key names. */
} InputLetter;

/* The known words, or a fallback such as the guesser. ../tables.py says more of each field. */
typedef struct {
    uint32_t gate;           /* The label of the arc that leads into it. The first has EPSILON. */
    uint32_t start;          /* The state to which that arc leads, or NO_STATE. */
    double start_weight;     /* The weight of that arc. */
    int64_t analysis_beam;   /* How many ticks a reading may lie above the tier's best. */
    int64_t generation_beam; /* The same for a generated form. */
    int64_t name_cost;       /* Added in analysing a word in title case. The search then goes on. */
    bool by_base;            /* Generation also gives the words whose base is the lemma. */
    bool is_loose;           /* Letters may stand for their alternates. */
    bool annotates;          /* It adds bases and morphemes to the results of the tier before it. */
    bool blocks_later_tiers; /* A word that it knows gets no later tier, even if it is left out. */
    bool is_loose_retry;     /* It is the first tier again, for words that need loose matching. */
} Tier;

/* All that a search reads of a grammar. */
typedef struct {
    Image image;                           /* The transducer. */
    uint32_t letters[BYTE_VALUES];         /* The letter that each key names. */
    Pair copying_pairs[BYTE_VALUES];       /* What COPYING_PAIR stands for, by key. */
    StateLayout layouts[BYTE_VALUES];      /* By a state's flags. */
    Symbol *symbols;                       /* By label, less FIRST_SYMBOL. */
    uint32_t symbol_count;                 /* The length of `symbols`. */
    uint32_t *symbol_letters;              /* The texts of the symbols, end to end. */
    Character *characters;                 /* By code point. */
    InputLetter *input_letters[MATCHINGS]; /* By Matching, and then by code point. */
    uint32_t character_count;              /* The length of the tables by code point. */
    Tier tiers[MAX_TIERS];                 /* In the order in which they are tried. */
    int tier_count;                        /* How many of them are in use. */
    bool is_cyclic;                        /* A path can go round without reading a letter. */
    bool has_spread_tags;                  /* Some features lie along paths, outside the tags. */
    uint32_t flag_feature_count;           /* How many features the flag diacritics have. */
    int64_t marked_cost;                   /* The ticks that a MARKED form gets in generation. */
    /* The ticks for input in one casing, where the dictionary has the word in another. */
    int64_t case_costs[INPUT_CASINGS][TAG_CASINGS];
} Machine;

/* Look up what the grammar knows of any code point. */
static inline Character character_of(const Machine *machine, uint32_t code) {
    return code < machine->character_count ? machine->characters[code] : (Character){0};
}

/* The capital of a small letter, or else the letter itself. */
static inline uint32_t capital_of(const Machine *machine, uint32_t letter) {
    uint32_t capital = character_of(machine, letter).capital;
    return capital ? capital : letter;
}

/* The number of the symbol on a pair's upper side. Its kind must not be PLAIN. */
static inline uint32_t symbol_of(const Pair *pair) {
    return pair->upper - FIRST_SYMBOL;
}

#endif
