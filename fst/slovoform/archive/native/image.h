/* The layout of a lookup image, for the packer and the walker. ../image.py repeats it, and
 * docs/archive.md explains it. Numbers are little-endian. */
#ifndef SLOVOFORM_IMAGE_H
#define SLOVOFORM_IMAGE_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define FIRST_SYMBOL 0x110000u
#define IMAGE_MAGIC 0x4D494653u
#define NO_STATE UINT32_MAX

/* The kinds of symbols, as in ../labels.py. */
enum { TAG, MORPHEME, SOURCE, BASE, OWN, TAIL, HEAD, FEATURE, FLAG };

/* The tables of letters, pairs and weights follow, then the states, then IMAGE_PADDING zeros. */
typedef struct {
    uint32_t magic, start, letter_count, pair_count, weight_count, states_size, state_count, arc_count;
    uint8_t target_bits, weight_bits, pair_bits, unused;
} ImageHeader;
enum { IMAGE_PADDING = 320 };

/* A state is a byte of flags, a byte that counts its arcs, four bytes for each flag that is set,
 * a key for each arc, a record for each arc, and perhaps the lookahead of each silent arc. */
enum { RECORD_WIDTH = 7, HAS_ARC_LOOKAHEAD = 8, HAS_ANALYSIS_LOOKAHEAD = 16, HAS_GENERATION_LOOKAHEAD = 32 };
enum { IS_FINAL = 64, HAS_LONG_COUNT = 128 };
/* A key tells when analysis takes the arc: at any time, on a letter, never, or at the word's end. */
enum { SILENT_KEY = 0, LETTER_KEYS = 253, GATE_KEY = 254, TAG_KEY = 255 };
/* The widths of the lookahead's sets of letters. The last bit of each is the end of the word. */
enum { FIRST_BITS = 16, SECOND_BITS = 12, GENERATION_BITS = 16 };
/* In analysis a third set tells how many letters may be left. */
#define FIRST_SET ((1u << FIRST_BITS) - 1)
#define SECOND_SET (((1u << SECOND_BITS) - 1) << FIRST_BITS)
#define LENGTH_SET (~(FIRST_SET | SECOND_SET))
enum { LONG_REST = 6 };

static inline uint32_t load32(const uint8_t *bytes) {
    uint32_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

static inline uint32_t letter_bit(uint32_t letter, uint32_t width) { return 1u << letter % (width - 1); }
static inline uint32_t end_bit(uint32_t width) { return 1u << (width - 1); }

/* One bit each for up to two letters, for three, for four or five, and for more. */
static inline uint32_t length_bit(size_t rest) {
    return (0x8442111u >> 4 * (rest < LONG_REST ? rest : LONG_REST) & 15) << (FIRST_BITS + SECOND_BITS);
}

/* No record has just one byte, which leaves three bits enough for the width. */
static inline size_t record_width(unsigned flags) { return (flags & RECORD_WIDTH) + ((flags & RECORD_WIDTH) != 0); }

/* The size of a state up to its keys. */
static inline size_t head_size(unsigned flags) { return 2 + 4 * (0x4332322132212110ull >> (flags >> 4 << 2) & 15); }

#endif
