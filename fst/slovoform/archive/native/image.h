/* The layout of a lookup image, for the packer and the walker.
 *
 * An image is a header, the tables of letters, label pairs and weights, the states, and padding.
 * Numbers are little-endian. ../image.py repeats this, and docs/archive.md explains it. */
#ifndef SLOVOFORM_IMAGE_H
#define SLOVOFORM_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define EPSILON 0u
#define FIRST_SYMBOL 0x110000u  /* The labels below it are letters, as Unicode code points. */
#define IMAGE_MAGIC 0x4D494653u /* "SFIM" */
#define NO_STATE UINT32_MAX     /* The start state of an empty transducer. */

/* 2^64 over the golden ratio. Multiplying by it spreads similar numbers over a hash table. */
#define HASH_MULTIPLIER 0x9E3779B97F4A7C15ull

/* The kinds of symbols, which ../../labels.py explains. PLAIN stands for a letter or epsilon. */
enum { TAG, MORPHEME, SOURCE, BASE, OWN, TAIL, HEAD, FEATURE, FLAG, ONEWAY, PLAIN = 255 };

/* The first bytes of an image. */
typedef struct {
    uint32_t magic;        /* IMAGE_MAGIC. */
    uint32_t start;        /* The offset of the start state among the states, or NO_STATE. */
    uint32_t letter_count; /* The length of the table of letters. */
    uint32_t pair_count;   /* The length of the table of label pairs. */
    uint32_t weight_count; /* The length of the table of weights. */
    uint32_t states_size;  /* The size of all states, in bytes. */
    uint32_t state_count;  /* The number of states. */
    uint32_t arc_count;    /* The number of arcs. */
    uint8_t target_bits;   /* The low bits of an arc's record: the offset of its target. */
    uint8_t weight_bits;   /* The middle bits: the number of its weight. */
    uint8_t pair_bits;     /* The high bits: the number of its label pair. */
    uint8_t unused;        /* Zero. */
} ImageHeader;

enum {
    LETTER_SIZE = 4,     /* The bytes of an entry in the table of letters. */
    PAIR_SIZE = 8,       /* The same for a pair: its upper label, and then its lower one. */
    WEIGHT_SIZE = 4,     /* The same for a weight, which is a float. */
    IMAGE_PADDING = 320, /* Zeros at the end, so that a scan may read past the last state. */
    MAX_TARGET_BITS = 31, /* So that no offset can be NO_STATE. */
    MAX_RECORD_BITS = 63, /* So that no shift of a record takes all its 64 bits. */
    COPYING_PAIR = 0, /* The pair that has, on both sides, the letter that the arc's key names. */
};

/* A state is made of:
 *   - its head: a byte of these flags, a byte that counts its arcs, and an optional field for each
 *     flag from HAS_ANALYSIS_LOOKAHEAD up that is set, in the order of the flags;
 *   - a key for each arc;
 *   - a record for each arc;
 *   - with HAS_ARC_LOOKAHEAD, the analysis lookahead of each epsilon arc's target. */
enum {
    RECORD_WIDTH = 7, /* The mask of the bits that `record_width` decodes. */
    HAS_ARC_LOOKAHEAD = 8,
    HAS_ANALYSIS_LOOKAHEAD = 16,
    HAS_GENERATION_LOOKAHEAD = 32,
    IS_FINAL = 64,        /* The field is the final weight. */
    HAS_LONG_COUNT = 128, /* The field is the number of arcs, which is too large for a byte. */
};
enum {
    FIXED_HEAD_SIZE = 2, /* The bytes of the flags and of the count. */
    FIELD_SIZE = 4,      /* The bytes of an optional field, and of an arc's lookahead. */
};

/* An arc's key tells when analysis may take it. The arcs of a state are sorted by key. */
enum {
    EPSILON_KEY = 0,   /* At any time, since the arc reads no letter. */
    LETTER_KEYS = 253, /* The keys from 1 up to this one: on a letter that has the key. */
    GATE_KEY = 254,    /* Never. The arc leads from the start state into a fallback tier. */
    TAG_KEY = 255,     /* At the end of the word. */
};

/* Lookahead tells what may be read after a state, so that the walker can skip dead ends. It is
 * made of small sets, in each of which several letters share a bit.
 *
 * For analysis: the keys that can come first, those that can come second, and the lengths that
 * the rest of the word can have. For generation: the next letter of a lemma, and that of a base. */
enum { FIRST_BITS = 16, SECOND_BITS = 12, GENERATION_BITS = 16 };
#define FIRST_SET ((1u << FIRST_BITS) - 1)
#define SECOND_SET (((1u << SECOND_BITS) - 1) << FIRST_BITS)
#define LENGTH_SET (~(FIRST_SET | SECOND_SET))
enum { LONG_REST = 6 }; /* The lookahead tells no lengths apart from this one up. */

/* Read a 32-bit number that need not be aligned. */
static inline uint32_t load32(const uint8_t *bytes) {
    uint32_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

/* Count the bits that are set. */
static inline unsigned count_bits(unsigned bits) {
    unsigned count = 0;
    for (; bits; bits >>= 1) count += bits & 1;
    return count;
}

/* The key of the letter with this place in the table. In a large alphabet, letters share keys. */
static inline uint8_t letter_key(uint32_t rank) {
    return (uint8_t)(1 + rank % LETTER_KEYS);
}

/* The bit of a letter, or of a key, in a lookahead set of this width. */
static inline uint32_t letter_bit(uint32_t letter, uint32_t width) {
    return 1u << (letter % (width - 1));
}

/* The bit for the end of the word in a lookahead set of this width. */
static inline uint32_t end_bit(uint32_t width) {
    return 1u << (width - 1);
}

/* The bit of LENGTH_SET for a word that has `rest` letters left. */
static inline uint32_t length_bit(size_t rest) {
    enum { SHIFT = FIRST_BITS + SECOND_BITS };
    static const uint32_t bits[LONG_REST + 1] = {
        1u << SHIFT, 1u << SHIFT, 1u << SHIFT, /* Up to two letters. */
        2u << SHIFT,                           /* Three. */
        4u << SHIFT, 4u << SHIFT,              /* Four or five. */
        8u << SHIFT,                           /* More. */
    };
    return bits[rest < LONG_REST ? rest : LONG_REST];
}

/* The bytes of each record of a state: 0, or 2 to 8. Leaving out 1 makes three bits enough. */
static inline size_t record_width(unsigned flags) {
    unsigned code = flags & RECORD_WIDTH;
    return code ? code + 1 : 0;
}

/* The bytes of a state before its keys. */
static inline size_t head_size(unsigned flags) {
    unsigned fields = HAS_ANALYSIS_LOOKAHEAD | HAS_GENERATION_LOOKAHEAD | IS_FINAL | HAS_LONG_COUNT;
    return FIXED_HEAD_SIZE + FIELD_SIZE * count_bits(flags & fields);
}

#endif
