/* What the parts of the packer share.
 *
 * The packer turns an OpenFst const transducer into a lookup image. layout.c decides where
 * everything goes, with the help of counts.c, state_order.c and lookahead.c. writing.c then writes
 * the bytes. Only module.c touches Python objects. */
#ifndef SLOVOFORM_PACKER_H
#define SLOVOFORM_PACKER_H

#include <math.h>
#include <stdlib.h>

#include "../../io/native/openfst.h"
#include "image.h"

/* The transducer to pack, with what must be known of its symbols. */
typedef struct {
    const StateRecord *states; /* By number. */
    const ArcRecord *arcs;     /* State after state. */
    uint32_t state_count;      /* The length of `states`. */
    uint32_t arc_count;        /* The length of `arcs`. */
    uint32_t start;            /* The number of the start state, or NO_STATE. */
    uint32_t symbol_count;     /* The length of the next two. */
    const uint8_t *kinds;      /* The kind of each symbol. */
    const uint32_t *initials;  /* The first letter of each symbol's text, or 0. */
} Fst;

/* How often one value is used. */
typedef struct {
    uint64_t value; /* What is counted. */
    uint32_t uses;  /* How often. 0 marks a free slot. */
    uint32_t rank;  /* Its place by falling frequency, once the values are ranked. */
} ValueCount;

/* Counts values, and then numbers them by falling frequency. All zeros is an empty one. */
typedef struct {
    ValueCount *slots; /* A hash table with linear probing. */
    size_t capacity;   /* The length of `slots`, which is a power of two. */
    size_t distinct;   /* How many different values were counted. */
    uint64_t *by_rank; /* The values, the commonest first, once they are ranked. */
} Counts;

/* What may be read after a state. image.h explains the bits. */
typedef struct {
    uint32_t analysis;   /* Of the written word. */
    uint32_t generation; /* Of the lemma, and of the base. */
} Lookahead;

/* An arc on its way into the image, with what its state's arcs are sorted by. */
typedef struct {
    uint64_t record; /* What is written for it. */
    float weight;    /* Its weight, with 0 for NaN. */
    uint32_t number; /* Its place in `Fst.arcs`. */
    uint8_t key;     /* Its key. */
    bool is_loop;    /* It leads back to its own state. */
} PackedArc;

/* The plan of an image. */
typedef struct {
    Fst fst;              /* What is packed. */
    ImageHeader header;   /* The image's header. */
    Counts letters;       /* The lower labels. */
    Counts pairs;         /* The label pairs, with the lower label in the high half. */
    Counts weights;       /* The weights, as the bits of their floats. */
    uint8_t *keys;        /* For each arc, its key. */
    uint64_t *payloads;   /* For each arc, its record without the target: its pair and weight. */
    uint8_t *flags;       /* For each state, its flags. */
    uint32_t *offsets;    /* For each state, where it starts in the image's states. */
    Lookahead *lookahead; /* For each state, its lookahead. */
    uint32_t *order;      /* The states that can be reached, in the order of the image. */
    PackedArc *sorted;    /* Room to sort the arcs of any one state. */
} Packer;

/* How planning ended. */
typedef enum { OK, NO_MEMORY, TOO_LARGE } Status;

/* The kind of an upper label, or PLAIN for a letter or epsilon. */
static inline int kind_of(const Fst *fst, uint32_t label) {
    return label < FIRST_SYMBOL ? PLAIN : fst->kinds[label - FIRST_SYMBOL];
}

/* The number that follows that of a state's last arc. */
static inline uint32_t arcs_end(const StateRecord *state) {
    return state->first_arc + state->arc_count;
}

/* Tell whether a path may end in a state. */
static inline bool is_final(const StateRecord *state) {
    return state->final < INFINITY;
}

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

/* counts.c: Add to the uses of a value, up to UINT32_MAX. Returns false if memory runs out. */
bool count_value(Counts *, uint64_t value, uint32_t uses);

/* counts.c: Number the values by falling frequency. Returns false if memory runs out. */
bool rank_values(Counts *);

/* counts.c: Get the number of a value that was counted and ranked. */
uint32_t rank_of(const Counts *, uint64_t value);

/* counts.c: Free the arrays of a Counts. */
void free_counts(Counts *);

/* state_order.c: List the states that can be reached, the likeliest first, and set `count` to how
 * many they are. The caller frees the list. Returns NULL if memory runs out. */
uint32_t *order_states(const Fst *, uint32_t *count);

/* lookahead.c: Find the lookahead of each state. `keys` has the key of each arc. The caller frees
 * the array. Returns NULL if memory runs out. */
Lookahead *find_lookahead(const Fst *, const uint8_t *keys);

/* layout.c: Fill in a Packer that has only its `fst`. */
Status plan_image(Packer *);

/* layout.c: Free what `plan_image` allocated, even if it failed. */
void free_plan(Packer *);

/* writing.c: Work out the bytes of a planned image. */
size_t image_size(const Packer *);

/* writing.c: Write a planned image to memory of that size. */
void write_image(const Packer *, uint8_t *to);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
