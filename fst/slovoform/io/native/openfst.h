/* The records of an OpenFst const transducer. A Network writes them, and the packer reads them. */
#ifndef SLOVOFORM_OPENFST_H
#define SLOVOFORM_OPENFST_H

#include <stdint.h>

/* A state. */
typedef struct {
    float final;              /* Its final weight, or infinity. */
    uint32_t first_arc;       /* The number of its first arc. */
    uint32_t arc_count;       /* How many arcs leave it. */
    uint32_t input_epsilons;  /* How many of them have no upper label. */
    uint32_t output_epsilons; /* How many have no lower label. */
} StateRecord;

/* An arc. */
typedef struct {
    uint32_t upper;  /* The input label: a letter of the lemma, a symbol, or epsilon. */
    uint32_t lower;  /* The output label: a letter of the written word, or epsilon. */
    float weight;    /* Lower is likelier. */
    uint32_t target; /* The number of the state that it enters. */
} ArcRecord;

#endif
