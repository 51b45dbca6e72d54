/* The decoder: it chooses a reading for each token of a sentence, by beam search.
 *
 *   tables.c   reads a model's design into a Decoder
 *   lattice.c  turns the words and their readings into rows of numbers
 *   scoring.h  scores a reading by the feature templates
 *   beam.c     searches the lattice
 *   module.c   is the interface to Python
 *
 * ../context_design.py explains the terms. ../fallback/ does the same in Python, and must give the
 * same results. Stored models depend on every hash and constant that goes into a weight's index. */
#ifndef SLOVOFORM_DECODER_H
#define SLOVOFORM_DECODER_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stdint.h>

/* The limits that size the arrays. ../decoder_tables.py has the same ones, with their reasons. */
enum {
    MAX_READINGS = 48,
    MIN_VIEWS = 2,
    MAX_VIEWS = 16,
    MAX_LANDMARKS = 24,
    MAX_BEAM = 32,
    MAX_TEMPLATES = 256,
    THRESHOLD_LIMIT = 1 << 20,
};

/* The most parts of one context or label. The standard design needs five. */
enum { MAX_TERMS = 8 };

/* The attributes of a row, in the order of ../context_design.py. */
enum {
    /* Those of the token, which all its readings share. */
    WORD,
    END1,
    END2,
    END3,
    START,
    SHAPE,
    KINDS,
    CASES,
    /* Those of the reading. */
    LEMMA,
    LEMMA_END,
    WEIGHT_OFFSET,
    RARITY,
    SOURCE,
    /* The views of its tag follow. */
    FIRST_VIEW,
    TOKEN_ATTRIBUTE_COUNT = LEMMA,
};

/* Positions are numbered: neighbours, landmarks ahead, chosen readings, landmarks behind. */
enum {
    NO_POSITION = -1,
    FIRST_NEIGHBOUR_OFFSET = -2,
    NEIGHBOUR_COUNT = 6,
    CHOSEN_COUNT = 2,
    MAX_POSITIONS = NEIGHBOUR_COUNT + CHOSEN_COUNT + MAX_LANDMARKS,
};

/* Each kind of hash starts from its own seed, so that equal values do not give equal hashes. */
enum { CONTEXT_SEED = 1, LABEL_SEED = 2, AGREEMENT_SEED = 3, TEMPLATE_SEED = 4 };

/* 2^32 divided by the golden ratio, which spreads near values far apart (Fibonacci hashing). */
#define GOLDEN_MULTIPLIER 0x9E3779B1u

/* Mix one more value into a hash. The shift brings the well-mixed high bits down. */
static inline uint32_t mix(uint32_t hash, uint32_t value) {
    hash = (hash ^ value) * GOLDEN_MULTIPLIER;
    return hash ^ (hash >> 15);
}

/* ---- The lattice ---- */

/* What the search needs to know of a tag, besides its views. */
typedef struct {
    uint32_t agreeing;         /* A byte for each agreeing feature: its value's number, or 0. */
    uint32_t sets_landmarks;   /* A bit for each landmark that such a reading becomes. */
    uint32_t clears_landmarks; /* A bit for each landmark that is not looked for past it. */
    uint32_t state;            /* What it adds to the state by which hypotheses are recombined. */
} TagSummary;

/* One reading of one token. */
typedef struct {
    uint32_t attributes[FIRST_VIEW + MAX_VIEWS];
    TagSummary tag;
    int32_t token;
} Row;

/* The blank row stands at every position that has no reading. It belongs to no token. */
enum { BLANK_ROW = 0, FIRST_REAL_ROW = 1, NO_TOKEN = -1 };

/* A sentence with all the readings to choose among. */
typedef struct {
    Row *rows;
    int32_t *first_rows;      /* The first row of each token, and then the number of rows. */
    int32_t *landmarks_ahead; /* For each token, the row of each landmark ahead. */
    int32_t token_count;
} Lattice;

static inline int32_t count_readings(const Lattice *lattice, int32_t token) {
    return lattice->first_rows[token + 1] - lattice->first_rows[token];
}

/* Return the row that a landmark has once a reading is passed. That reading is at `row`, and the
 * bits of `sets` and `clears` tell what it does to each landmark. */
static inline int32_t landmark_after(int32_t current, int landmark, int32_t row, uint32_t sets,
                                     uint32_t clears) {
    if ((sets >> landmark) & 1) {
        return row;
    }
    if ((clears >> landmark) & 1) {
        return BLANK_ROW;
    }
    return current;
}

/* ---- The model ---- */

/* These stand in a term in the place of an attribute. */
enum { DISTANCE = -1, RELATION = -2 };

/* One value of a context: an attribute of a position, its distance, or its relation to another. */
typedef struct {
    int position;
    int attribute;
    int other_position; /* Only for a RELATION. */
} Term;

/* The values that a template takes from the sentence. */
typedef struct {
    int term_count;
    Term terms[MAX_TERMS];
} Context;

/* The values that a template takes from the reading that is being scored. */
typedef struct {
    int attribute_count;
    int attributes[MAX_TERMS];
} Label;

/* A feature template. Its context and its label are indexes into the Decoder's lists. */
typedef struct {
    int context;
    int label;
    int agrees_with; /* The position that the reading's agreement is measured against, if any. */
    uint32_t salt;   /* Sets its weights apart from those of other templates. */
} Template;

/* Templates that are scored together, and the contexts that they use. */
typedef struct {
    Template templates[MAX_TEMPLATES]; /* Those that measure agreement come last. */
    int contexts[MAX_TEMPLATES];
    int count;
    int count_without_agreement;
    int context_count;
} TemplateGroup;

/* A tag that Python has encoded. It owns both references, so their addresses are not reused. */
typedef struct {
    PyObject *pos;
    PyObject *features;
    uint32_t views[MAX_VIEWS];
    TagSummary summary;
} CachedTag;

/* The cache has 8,192 slots, which is several times the tags that a long text uses. */
enum { TAG_CACHE_BITS = 13, TAG_CACHE_SIZE = 1 << TAG_CACHE_BITS };

typedef struct {
    PyObject_HEAD
    PyObject *encode_tag;
    Py_buffer weights;
    uint32_t index_mask; /* The number of weights, which is a power of two, less one. */
    int view_count;
    int behind_count;
    int ahead_count;
    int context_count;
    int label_count;
    int beam;
    int threshold;
    /* For each landmark behind, a bit for each other one that it blocks while it has a reading. */
    uint32_t blocks[MAX_LANDMARKS];
    Context contexts[MAX_TEMPLATES];
    Label labels[MAX_TEMPLATES];
    TemplateGroup static_templates;  /* These give the same score in every hypothesis. */
    TemplateGroup dynamic_templates; /* These look at readings that a hypothesis has chosen. */
    CachedTag tag_cache[TAG_CACHE_SIZE];
} Decoder;

/* Return the first of the positions that differ from one hypothesis to another. */
static inline int first_dynamic_position(const Decoder *decoder) {
    return NEIGHBOUR_COUNT + decoder->ahead_count;
}

/* ---- tables.c ---- */

/* Fill a zeroed decoder from the arguments (tables, weights). Returns false with an error set. */
bool read_tables(Decoder *decoder, PyObject *arguments);

/* ---- lattice.c ---- */

/* Fill a zeroed lattice from a sequence of words, and one of their sequences of readings.
 * Returns false with an error set. The caller frees the lattice in either case. */
bool read_lattice(Decoder *decoder, PyObject *words, PyObject *readings, Lattice *lattice);
void free_lattice(Lattice *lattice);

/* ---- beam.c, which touches no Python object ---- */

/* Write the best path to `choices`: for each token, the index of its reading. `bonuses` is NULL, or
 * has a number to add to the score of each real row. Returns false if memory ran out. */
bool find_best_path(const Decoder *decoder, const Lattice *lattice, const int16_t *bonuses,
                    uint8_t *choices);

/* Write to `indexes`, for each token of a path and each template, the index of its weight. */
void find_weight_indexes(const Decoder *decoder, const Lattice *lattice, const uint8_t *choices,
                         uint32_t *indexes);

#endif
