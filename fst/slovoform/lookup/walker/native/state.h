/* Read the states and arcs of an image.
 *
 * The image may be damaged, so each state is checked as it is opened. The image ends in padding,
 * and so a read may run a little past a state. */
#ifndef SLOVOFORM_STATE_H
#define SLOVOFORM_STATE_H

#include "machine.h"

/* Where the parts of one state lie. */
typedef struct {
    const uint8_t *keys;       /* A byte for each arc. */
    const uint8_t *records;    /* `layout->record_width` bytes for each arc. */
    const StateLayout *layout; /* What its flags imply. */
    size_t arc_count;          /* How many arcs leave it. */
} State;

/* Find the parts of the state at this offset. Returns false if it does not lie in the image. */
INLINE bool open_state(const Machine *machine, uint64_t offset, State *state) {
    if (UNLIKELY(offset >= machine->image.size)) return false;
    const uint8_t *head = machine->image.states + offset;
    const uint8_t flags = head[0];
    state->layout = &machine->layouts[flags];
    state->arc_count = head[1];
    state->keys = head + state->layout->head_size;
    if (UNLIKELY(flags & HAS_LONG_COUNT)) state->arc_count = load32(state->keys - FIELD_SIZE);
    state->records = state->keys + state->arc_count;
    return offset + (uint64_t)state->arc_count * state->layout->arc_size <= machine->image.size;
}

/* Read the weight of a state that IS_FINAL. */
INLINE float final_weight(const State *state) {
    const uint8_t *field = state->keys - FIELD_SIZE;
    if (state->layout->flags & HAS_LONG_COUNT) field -= FIELD_SIZE;
    float weight;
    memcpy(&weight, field, sizeof weight);
    return weight;
}

/* Read the record of one of a state's arcs.
 *
 * A record of no bytes leads to the state that follows. Two masks choose between that offset and
 * the stored bytes, since a branch here would often be mispredicted. */
INLINE uint64_t record_of(const Image *image, const State *state, size_t arc) {
    uint64_t stored;
    memcpy(&stored, state->records + arc * state->layout->record_width, sizeof stored);
    uint64_t follower = (uint64_t)(state->records - image->states);
    return (stored & state->layout->record_mask) | (follower & state->layout->follower_mask);
}

/* The offset of the state that an arc enters. */
INLINE uint32_t target_of(const Image *image, uint64_t record) {
    return (uint32_t)(record & image->target_mask);
}

/* The weight of an arc. */
INLINE double weight_of(const Image *image, uint64_t record) {
    return image->weights[(record >> image->weight_shift) & image->weight_mask];
}

/* Tell whether an arc has, on both sides, the letter that its key names. */
INLINE bool is_copying(const Image *image, uint64_t record) {
    return (record >> image->pair_shift) == COPYING_PAIR;
}

/* The labels of an arc. Those of one that `is_copying` are blank. */
INLINE const Pair *pair_of(const Image *image, uint64_t record) {
    return &image->pairs[record >> image->pair_shift];
}

#endif
