/* Plan an image: number its labels and weights, and give each state its flags and its offset.
 *
 * A function here that returns a bool returns false if memory runs out, unless it is a question. */
#include "packer.h"

/* From this many epsilon arcs on, a state has their lookahead in a row of its own. */
enum { MANY_EPSILON_ARCS = 4 };

/* What `Packer.pairs` counts for an arc that gets COPYING_PAIR. No real pair has this value. */
#define COPYING_VALUE UINT64_MAX

/* Count the bits that it takes to write a number. */
static uint8_t bit_length(uint64_t number) {
    uint8_t bits = 0;
    for (; number; number >>= 1) bits++;
    return bits;
}

/* Choose the key of an arc. The letters are ranked already. */
static uint8_t key_of(const Packer *self, const ArcRecord *arc) {
    if (arc->lower != EPSILON) return letter_key(rank_of(&self->letters, arc->lower));
    switch (kind_of(&self->fst, arc->upper)) {
    case TAG:
        return TAG_KEY;
    case SOURCE:
        return GATE_KEY;
    default:
        return EPSILON_KEY;
    }
}

/* Rank the letters, and give each arc its key. */
static bool assign_keys(Packer *self) {
    const Fst *fst = &self->fst;
    self->keys = malloc((size_t)fst->arc_count + 1);
    if (!self->keys) return false;
    for (uint32_t i = 0; i < fst->arc_count; i++) {
        const uint32_t lower = fst->arcs[i].lower;
        if (lower != EPSILON && !count_value(&self->letters, lower, 1)) return false;
    }
    if (!rank_values(&self->letters)) return false;
    for (uint32_t i = 0; i < fst->arc_count; i++) self->keys[i] = key_of(self, &fst->arcs[i]);
    return true;
}

/* The value that stands for an arc's labels in `Packer.pairs`. */
static inline uint64_t pair_value(const Packer *self, uint32_t number) {
    const ArcRecord *arc = &self->fst.arcs[number];
    if (arc->lower != EPSILON && arc->upper == arc->lower) {
        const uint64_t named_by_key = self->letters.by_rank[self->keys[number] - 1];
        if (arc->lower == named_by_key) return COPYING_VALUE;
    }
    return ((uint64_t)arc->lower << 32) | arc->upper;
}

/* The value that stands for an arc's weight in `Packer.weights`. */
static uint64_t weight_value(const ArcRecord *arc) {
    return load32((const uint8_t *)&arc->weight);
}

/* Rank the label pairs and the weights, and see how many bits their numbers take. */
static bool rank_pairs_and_weights(Packer *self) {
    const Fst *fst = &self->fst;
    /* The copying pair and the weight 0 must get the number 0, so they count as the commonest. */
    if (!count_value(&self->pairs, COPYING_VALUE, UINT32_MAX)) return false;
    if (!count_value(&self->weights, 0, UINT32_MAX)) return false;
    for (uint32_t i = 0; i < fst->arc_count; i++) {
        if (!count_value(&self->pairs, pair_value(self, i), 1)) return false;
        if (!count_value(&self->weights, weight_value(&fst->arcs[i]), 1)) return false;
    }
    if (!rank_values(&self->pairs) || !rank_values(&self->weights)) return false;
    self->header.pair_bits = bit_length(self->pairs.distinct - 1);
    self->header.weight_bits = bit_length(self->weights.distinct - 1);
    return true;
}

/* Give each arc its payload, and flag the states that need lookahead for generation. */
static bool assign_payloads(Packer *self) {
    const Fst *fst = &self->fst;
    self->payloads = malloc(((size_t)fst->arc_count + 1) * sizeof *self->payloads);
    if (!self->payloads) return false;
    for (uint32_t i = 0; i < fst->arc_count; i++) {
        const ArcRecord *arc = &fst->arcs[i];
        const uint64_t pair = rank_of(&self->pairs, pair_value(self, i));
        const uint64_t weight = rank_of(&self->weights, weight_value(arc));
        self->payloads[i] = (pair << self->header.weight_bits) | weight;
        /* Generation looks ahead after every arc but a copying one. */
        if (pair != COPYING_PAIR) self->flags[arc->target] |= HAS_GENERATION_LOOKAHEAD;
    }
    return true;
}

/* Count the arcs of a state that have EPSILON_KEY. */
static uint32_t count_epsilon_arcs(const Packer *self, const StateRecord *state) {
    uint32_t count = 0;
    for (uint32_t i = state->first_arc; i < arcs_end(state); i++) {
        if (self->keys[i] == EPSILON_KEY) count++;
    }
    return count;
}

/* Flag the states that hold lookahead for analysis.
 *
 * That of a few epsilon arcs is read from their targets, which many arcs share. That of many
 * stands in a row, where the walker tests them all at once. */
static void flag_analysis_lookahead(Packer *self) {
    const Fst *fst = &self->fst;
    for (uint32_t number = 0; number < fst->state_count; number++) {
        const StateRecord *state = &fst->states[number];
        const uint32_t epsilon_arcs = count_epsilon_arcs(self, state);
        if (epsilon_arcs >= MANY_EPSILON_ARCS) {
            self->flags[number] |= HAS_ARC_LOOKAHEAD;
        } else if (epsilon_arcs > 0) {
            for (uint32_t i = state->first_arc; i < arcs_end(state); i++) {
                if (self->keys[i] != EPSILON_KEY) continue;
                self->flags[fst->arcs[i].target] |= HAS_ANALYSIS_LOOKAHEAD;
            }
        }
    }
}

/* Tell whether the state at this place in the order needs no record. That is so if it has a lone
 * arc, which copies a letter at no cost and leads to the next state. */
static bool falls_through(const Packer *self, uint32_t place) {
    const StateRecord *state = &self->fst.states[self->order[place]];
    if (state->arc_count != 1 || self->payloads[state->first_arc] != 0) return false;
    if (place + 1 == self->header.state_count) return false;
    return self->fst.arcs[state->first_arc].target == self->order[place + 1];
}

/* Choose the RECORD_WIDTH bits of the state at this place in the order. */
static unsigned width_code(const Packer *self, uint32_t place) {
    if (falls_through(self, place)) return 0;
    const StateRecord *state = &self->fst.states[self->order[place]];
    uint64_t used_bits = 0;
    for (uint32_t i = state->first_arc; i < arcs_end(state); i++) used_bits |= self->payloads[i];
    const unsigned bytes = (self->header.target_bits + bit_length(used_bits) + 7u) / 8;
    /* The code is one less than the bytes, of which there are at least two. */
    return bytes > 2 ? bytes - 1 : 1;
}

/* Work out the bytes of a state with these flags. */
static uint64_t state_size(const Packer *self, const StateRecord *state, unsigned flags) {
    uint64_t size = head_size(flags) + (uint64_t)state->arc_count * (1 + record_width(flags));
    if (flags & HAS_ARC_LOOKAHEAD) size += (uint64_t)FIELD_SIZE * count_epsilon_arcs(self, state);
    return size;
}

/* Give each state its offset and its remaining flags, and return the size of them all. */
static uint64_t place_states(Packer *self) {
    uint64_t size = 0;
    self->header.arc_count = 0;
    for (uint32_t place = 0; place < self->header.state_count; place++) {
        const uint32_t number = self->order[place];
        const StateRecord *state = &self->fst.states[number];
        unsigned flags = (self->flags[number] & ~RECORD_WIDTH) | width_code(self, place);
        if (is_final(state)) flags |= IS_FINAL;
        if (state->arc_count > UINT8_MAX) flags |= HAS_LONG_COUNT;
        self->flags[number] = (uint8_t)flags;
        self->offsets[number] = (uint32_t)size;
        self->header.arc_count += state->arc_count;
        size += state_size(self, state, flags);
    }
    return size;
}

/* Place the states with the fewest bits for a target that can address them all.
 *
 * Wider targets make the states larger, which may call for wider targets, so this goes in rounds.
 * It starts from the size that one byte for each arc would give. */
static Status fit_targets(Packer *self) {
    ImageHeader *header = &self->header;
    uint64_t size = (uint64_t)self->fst.arc_count + 1;
    while (bit_length(size) > header->target_bits) {
        header->target_bits = bit_length(size);
        const int record_bits = header->target_bits + header->weight_bits + header->pair_bits;
        if (header->target_bits > MAX_TARGET_BITS || record_bits > MAX_RECORD_BITS)
            return TOO_LARGE;
        size = place_states(self);
    }
    header->states_size = (uint32_t)size;
    return OK;
}

/* Fill in the rest of the header, once the states are placed. */
static void complete_header(Packer *self) {
    ImageHeader *header = &self->header;
    header->magic = IMAGE_MAGIC;
    header->start = self->fst.start == NO_STATE ? NO_STATE : self->offsets[self->fst.start];
    header->letter_count = (uint32_t)self->letters.distinct;
    header->pair_count = (uint32_t)self->pairs.distinct;
    header->weight_count = (uint32_t)self->weights.distinct;
}

/* Allocate the flags and offsets of the states, and room to sort the arcs of the largest. */
static bool allocate_states(Packer *self) {
    const Fst *fst = &self->fst;
    size_t most_arcs = 1;
    for (uint32_t i = 0; i < fst->state_count; i++) {
        if (fst->states[i].arc_count > most_arcs) most_arcs = fst->states[i].arc_count;
    }
    self->flags = calloc((size_t)fst->state_count + 1, sizeof *self->flags);
    self->offsets = malloc(((size_t)fst->state_count + 1) * sizeof *self->offsets);
    self->sorted = malloc(most_arcs * sizeof *self->sorted);
    return self->flags && self->offsets && self->sorted;
}

Status plan_image(Packer *self) {
    self->order = order_states(&self->fst, &self->header.state_count);
    if (!self->order || !assign_keys(self)) return NO_MEMORY;
    self->lookahead = find_lookahead(&self->fst, self->keys);
    if (!self->lookahead || !allocate_states(self)) return NO_MEMORY;
    if (!rank_pairs_and_weights(self) || !assign_payloads(self)) return NO_MEMORY;
    flag_analysis_lookahead(self);
    Status status = fit_targets(self);
    if (status == OK) complete_header(self);
    return status;
}

void free_plan(Packer *self) {
    free_counts(&self->letters);
    free_counts(&self->pairs);
    free_counts(&self->weights);
    free(self->keys);
    free(self->payloads);
    free(self->flags);
    free(self->offsets);
    free(self->lookahead);
    free(self->order);
    free(self->sorted);
}
