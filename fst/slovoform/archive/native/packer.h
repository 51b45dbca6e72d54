/* What the parts of the packer share. */
#ifndef SLOVOFORM_PACKER_H
#define SLOVOFORM_PACKER_H

#include <math.h>
#include <stdlib.h>

#include "image.h"

/* The records of an OpenFst const transducer. */
typedef struct { float final; uint32_t first, count, epsilons[2]; } State;
typedef struct { uint32_t upper, lower; float weight; uint32_t target; } Arc;

typedef struct {
    const State *states;
    const Arc *arcs;
    uint32_t state_count, arc_count, start, symbol_count;
    const uint8_t *kinds;
    const uint32_t *initials; /* The first letter of each symbol's text, or 0. */
} Fst;

/* Numbers distinct values by falling frequency. */
typedef struct { uint64_t value; uint32_t uses, rank; } Entry;
typedef struct { Entry *slots; uint64_t *by_rank; size_t room, count; } Census;

typedef struct { uint32_t analysis, generation; } Lookahead;

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

static inline int kind_of(const Fst *fst, uint32_t label) {
    return label < FIRST_SYMBOL ? -1 : fst->kinds[label - FIRST_SYMBOL];
}

/* census.c. Those that return int return 0 if memory runs out. */
int count_use(Census *, uint64_t value, uint32_t uses);
int rank_values(Census *);
uint32_t rank_of(const Census *, uint64_t value);
void free_census(Census *);

/* graph.c. Both return memory for the caller to free, or NULL. */
uint32_t *likeliest_first(const Fst *, uint32_t *count);
Lookahead *find_lookahead(const Fst *, const uint8_t *keys);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
