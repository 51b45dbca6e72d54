/* Choose a reading for each token of a sentence. ../context_design.py explains the terms, and
 * ../python_decoder.py does the same in Python. */
#ifndef SLOVOFORM_DECODER_H
#define SLOVOFORM_DECODER_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdint.h>

enum { MOST_READINGS = 48, MOST_VIEWS = 16, MOST_LANDMARKS = 24, MOST_BEAM = 32, MOST_CLUES = 256, MOST_TERMS = 8 };
enum { WORD, END1, END2, END3, START, SHAPE, KINDS, CASES, LEMMA, LEMMA_END, LAG, RARITY, SOURCE, FIRST_VIEW };
enum { NEIGHBOURS = 6, FIRST_NEIGHBOUR = -2, CHOSEN = 2, MOST_PLACES = NEIGHBOURS + CHOSEN + MOST_LANDMARKS };
enum { NO_PLACE = -1, DISTANCE = -1, FIRST_PAIR = -2, KEPT_TAGS = 1 << 13 };

typedef struct { uint32_t agreeing, is_at, ends_at, state; } Marks;
typedef struct { uint32_t columns[FIRST_VIEW + MOST_VIEWS]; Marks marks; int32_t token; } Row;
typedef struct { PyObject *pos, *features; uint32_t views[MOST_VIEWS]; Marks marks; } KeptTag;

typedef struct { int count; struct { int place, column; } terms[MOST_TERMS]; } Terms;
typedef struct { int context, key, partner; uint32_t number; } Clue;
/* The clues that are the same on every path, or those that are not, with what they need. */
typedef struct {
    Clue clues[MOST_CLUES]; /* Those with a partner come last. */
    int contexts[MOST_CLUES];
    int count, plain_count, context_count;
} Group;

typedef struct {
    PyObject_HEAD
    PyObject *row_of;
    Py_buffer weights;
    uint32_t mask;
    int views, behind, ahead, key_count, beam, threshold;
    uint32_t held_back[MOST_LANDMARKS]; /* By each landmark behind, as bits. */
    Terms contexts[MOST_CLUES], keys[MOST_CLUES];
    Group fixed, moving;
    KeptTag tags[KEPT_TAGS];
} Decoder;

/* Row 0 is blank, and stands at every place that has no reading. */
typedef struct {
    Row *rows;
    int32_t *firsts; /* The first row of each token, and then the number of rows. */
    int32_t *ahead;  /* For each token, the rows of the landmarks ahead. */
    int32_t count;
} Lattice;

static inline uint32_t mixed(uint32_t hash, uint32_t value) {
    hash = (hash ^ value) * 0x9E3779B1u;
    return hash ^ hash >> 15;
}

/* lattice.c. Both are lists. Returns 0 with an error set. */
int read_lattice(Decoder *, PyObject *words, PyObject *readings, Lattice *);
void free_lattice(Lattice *);

/* beam.c. `bonuses` has a number for each row but the blank one, or is NULL. */
int best_path(const Decoder *, const Lattice *, const int16_t *bonuses, uint8_t *choices);
void find_clues(const Decoder *, const Lattice *, const uint8_t *choices, uint32_t *indexes);

#endif
