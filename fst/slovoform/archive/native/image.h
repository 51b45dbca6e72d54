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
enum { TAG, MORPHEME, SOURCE, BASE, OWN, TAIL, HEAD };

/* The tables of letters, pairs and weights follow, then the states, then IMAGE_PADDING zeros. */
typedef struct {
    uint32_t magic, start, letter_count, pair_count, weight_count, states_size, state_count, arc_count;
    uint8_t target_bits, weight_bits, pair_bits, unused;
} ImageHeader;
enum { IMAGE_PADDING = 64 };

/* A state is a byte of flags, a byte that counts its arcs, four bytes for each flag that is set,
 * a key for each arc, and a record for each arc. */
enum { RECORD_WIDTH = 15, HAS_ANALYSIS_LOOKAHEAD = 16, HAS_GENERATION_LOOKAHEAD = 32, IS_FINAL = 64, HAS_LONG_COUNT = 128 };
/* A key tells when analysis takes the arc: at any time, on a letter, never, or at the word's end. */
enum { SILENT_KEY = 0, LETTER_KEYS = 253, GATE_KEY = 254, TAG_KEY = 255 };
/* The widths of the lookahead's sets of letters. The last bit of each is the end of the word. */
enum { FIRST_BITS = 18, SECOND_BITS = 14, GENERATION_BITS = 16 };

static inline uint32_t load32(const uint8_t *bytes) {
    uint32_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

static inline uint32_t letter_bit(uint32_t letter, uint32_t width) { return 1u << letter % (width - 1); }
static inline uint32_t end_bit(uint32_t width) { return 1u << (width - 1); }

/* The size of a state up to its keys. */
static inline size_t head_size(unsigned flags) { return 2 + 4 * (0x4332322132212110ull >> (flags >> 4 << 2) & 15); }

#endif
