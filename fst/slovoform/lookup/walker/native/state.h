/* Read the states and arcs of an image, and keep the stack of arcs that wait. For both walks. */
#ifndef SLOVOFORM_STATE_H
#define SLOVOFORM_STATE_H

#include "scan.h"

/* A state, opened. The image ends in padding, so a read may run a little past its records. */
typedef struct {
    const uint8_t *keys, *records;
    const Shape *shape;
    size_t count;
} State;

INLINE int open_state(const Machine *machine, uint64_t offset, State *state) {
    if (UNLIKELY(offset >= machine->image.size)) return 0;
    const uint8_t *head = machine->image.states + offset;
    state->shape = &machine->shapes[head[0]], state->count = head[1];
    state->keys = head + state->shape->head_size;
    if (UNLIKELY(head[0] & HAS_LONG_COUNT)) state->count = load32(state->keys - 4);
    state->records = state->keys + state->count;
    return offset + (uint64_t)state->count * state->shape->arc_size <= machine->image.size;
}

INLINE uint64_t record_of(const Image *image, const State *state, size_t arc) {
    uint64_t record;
    memcpy(&record, state->records + arc * state->shape->width, sizeof record);
    /* A record of no bytes leads to the state that follows. */
    return (record & state->shape->record_mask) | ((uint64_t)(state->records - image->states) & state->shape->follower_mask);
}

INLINE float final_weight(const State *state) {
    float final;
    memcpy(&final, state->keys - (state->shape->flags & HAS_LONG_COUNT ? 8 : 4), sizeof final);
    return final;
}

INLINE uint32_t target_of(const Image *image, uint64_t record) { return (uint32_t)(record & image->target_mask); }
INLINE const Pair *pair_of(const Image *image, uint64_t record) { return &image->pairs[record >> image->pair_shift]; }
INLINE double weight_of(const Image *image, uint64_t record) {
    return image->weights[record >> image->target_bits & image->weight_mask];
}

/* Where a walk stands. All that takes it is inlined, so it stays in registers. */
typedef struct {
    Choice *top; /* Of the stack of arcs that wait to be tried. */
    double weight;
    uint32_t offset, read, depth;
} Place;

/* Returns NULL if there is no more memory. */
Choice *widen_stack(Workspace *, Choice *top, size_t more);

INLINE Status make_room(Workspace *space, Place *at, size_t more) {
    if (!UNLIKELY((size_t)(space->choices_end - at->top) <= more)) return OK;
    if (at->top - space->choices.items > MAX_STEPS) return PAST_LIMIT;
    return (at->top = widen_stack(space, at->top, more)) ? OK : NO_MEMORY;
}

INLINE void choose(const Image *image, Place *at, uint64_t record, uint8_t key, uint32_t read, int has_base) {
    *at->top++ = (Choice){record, at->weight + weight_of(image, record), (uint16_t)at->depth,
                          (uint16_t)at->read, (uint16_t)read, key, (uint8_t)has_base};
}

/* Move along an arc. The path notes it unless it just copies the letter that was typed. */
INLINE Status follow(Search *search, Place *at, const Choice *choice) {
    const Machine *machine = search->machine;
    Workspace *space = search->space;
    const Pair *pair = pair_of(&machine->image, choice->record);
    at->offset = target_of(&machine->image, choice->record), at->weight = choice->weight;
    at->read = choice->to, at->depth = choice->depth;
    if (pair == machine->image.pairs) {
        if (choice->to > choice->from && machine->letters[choice->key] == space->positions[choice->from].letter) return OK;
        pair = &machine->copying[choice->key];
    }
    if (UNLIKELY(at->depth >= MAX_PATH)) return PAST_LIMIT;
    if (at->depth + 1 < search->kept_depth) search->kept_depth = 0;
    space->path[at->depth++] = (Step){pair, choice->weight, at->offset, choice->from, choice->to};
    return OK;
}

/* Stand at the start of the search's tier. Returns 0 if there is nothing to walk. */
INLINE int enter(Search *search, Place *at) {
    const Image *image = &search->machine->image;
    const Tier *tier = &search->machine->tiers[search->tier];
    *at = (Place){search->space->choices.items, .offset = image->start};
    search->kept_depth = 0;
    if (search->is_guarded) undo_flags(search->space, 0);
    if (tier->gate) at->offset = tier->start, at->weight = tier->weight;
    return at->offset != NO_STATE;
}

INLINE int is_shut(Search *search, const Choice *choice) { return UNLIKELY(search->is_guarded) && !admits(search, choice); }

INLINE int takes_tag(Search *search, uint32_t label) {
    const uint8_t *allowed = search->request->allowed;
    search->known = 1;
    return !search->is_mute && (!allowed || allowed[label - FIRST_SYMBOL]);
}

#endif
