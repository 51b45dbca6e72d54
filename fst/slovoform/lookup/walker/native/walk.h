/* The moves of a depth-first walk, which analysis and generation share.
 *
 * At each state a walk pushes the arcs that fit the input. It then pops one arc and follows it,
 * which also cuts the path back to where that arc starts. */
#ifndef SLOVOFORM_WALK_H
#define SLOVOFORM_WALK_H

#include "search.h"
#include "state.h"

/* Where a walk stands. Every function that takes one is inlined, so it stays in registers. */
typedef struct {
    PendingArc *top; /* The first free place on the stack. */
    double weight;   /* The weight of the path so far. */
    uint32_t offset; /* The current state. */
    uint32_t read;   /* How many letters of the input the path has read. */
    uint32_t depth;  /* How many arcs the path has. */
} Cursor;

/* Stand at the start of the current tier. Returns false if the tier is empty. */
INLINE bool start_walk(Search *search, Cursor *at) {
    const Tier *tier = &search->machine->tiers[search->tier];
    *at = (Cursor){
        .top = search->space->stack.items,
        .weight = tier->start_weight,
        .offset = tier->start,
    };
    search->spelt_depth = 0;
    if (search->is_guarded) undo_flags(search->space, 0);
    return at->offset != NO_STATE;
}

/* Make room to push `more` arcs. */
INLINE Status reserve_stack(Workspace *space, Cursor *at, size_t more) {
    if (UNLIKELY((size_t)(space->stack_end - at->top) <= more)) {
        size_t count = (size_t)(at->top - space->stack.items);
        if (count > MAX_STEPS) return PAST_LIMIT;
        at->top = grow_stack(space, count, more);
        if (!at->top) return NO_MEMORY;
    }
    return OK;
}

/* Push an arc of the current state. After it, `read` letters of the input will have been read. */
INLINE void push_arc(const Image *image, Cursor *at, uint64_t record, uint8_t key, uint32_t read,
                     bool has_base) {
    *at->top++ = (PendingArc){
        .record = record,
        .weight = at->weight + weight_of(image, record),
        .depth = (uint16_t)at->depth,
        .from = (uint16_t)at->read,
        .to = (uint16_t)read,
        .key = key,
        .has_base = has_base,
    };
}

/* Tell whether a flag diacritic or a cycle bars an arc that was just popped. */
INLINE bool is_barred(Search *search, const PendingArc *arc) {
    return UNLIKELY(search->is_guarded) && !guards_admit(search, arc);
}

/* Move along an arc, and put it on the path unless it only copies a letter of the input. */
INLINE Status follow_arc(Search *search, Cursor *at, const PendingArc *arc) {
    const Machine *machine = search->machine;
    Workspace *space = search->space;
    const Pair *pair = pair_of(&machine->image, arc->record);
    at->offset = target_of(&machine->image, arc->record);
    at->weight = arc->weight;
    at->read = arc->to;
    at->depth = arc->depth;

    if (pair == &machine->image.pairs[COPYING_PAIR]) {
        bool reads_letter = arc->to > arc->from;
        if (reads_letter && machine->letters[arc->key] == space->word[arc->from].letter) return OK;
        /* It copies the alternate, which the results must have in place of what was typed. */
        pair = &machine->copying_pairs[arc->key];
    }
    if (UNLIKELY(at->depth >= MAX_PATH)) return PAST_LIMIT;
    bool replaces_prefix = at->depth + 1 < search->spelt_depth;
    if (replaces_prefix) search->spelt_depth = 0;
    space->path[at->depth++] = (PathArc){
        .pair = pair,
        .weight = arc->weight,
        .target = at->offset,
        .from = arc->from,
        .to = arc->to,
    };
    return OK;
}

/* Keep the path if it ends in this state, with the whole input read. */
INLINE Status keep_if_final(Search *search, const State *state, const Cursor *at) {
    if (!(state->layout->flags & IS_FINAL) || at->read != search->word->letters.length) return OK;
    return keep_path(search, at->depth, at->weight + final_weight(state));
}

/* Count the work of visiting a state. Returns false if the search has done too much. */
INLINE bool count_visit(Search *search, const State *state) {
    search->steps += 1 + state->arc_count / ARCS_PER_STEP;
    return !UNLIKELY(search->steps > MAX_STEPS);
}

/* Tell whether the request allows the tag or the feature on this pair. */
INLINE bool is_allowed(const Search *search, const Pair *pair) {
    const uint8_t *allowed = search->request->allowed;
    return !allowed || allowed[symbol_of(pair)];
}

/* Note that the tier knows the word, and tell whether a result with this tag is wanted. */
INLINE bool reach_tag(Search *search, const Pair *pair) {
    search->is_known = true;
    return !search->is_probing && is_allowed(search, pair);
}

#endif
