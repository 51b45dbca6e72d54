/* Write the bytes of an image that layout.c has planned.
 *
 * Each `put` function writes at `to`, and returns the end of what it wrote. The processor is taken
 * to be little-endian, so the first bytes of a number are its low ones. */
#include "packer.h"

/* Write some bytes. */
static uint8_t *put(uint8_t *to, const void *bytes, size_t size) {
    memcpy(to, bytes, size);
    return to + size;
}

/* Compare the arcs of a state for qsort.
 *
 * Of the arcs with one key, a walk tries the last first. So the one of lowest weight comes last,
 * and a guesser's loop comes first. A good result is then soon there to bound the others. */
static int compare_arcs(const void *left, const void *right) {
    const PackedArc *a = left;
    const PackedArc *b = right;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    if (a->is_loop != b->is_loop) return a->is_loop ? -1 : 1;
    if (a->weight != b->weight) return a->weight > b->weight ? -1 : 1;
    if (a->number != b->number) return a->number < b->number ? -1 : 1;
    return 0;
}

/* Fill `Packer.sorted` with the arcs of a state, in the order of the image. */
static void sort_arcs(const Packer *self, uint32_t number) {
    const StateRecord *state = &self->fst.states[number];
    PackedArc *next = self->sorted;
    for (uint32_t i = state->first_arc; i < arcs_end(state); i++) {
        const ArcRecord *arc = &self->fst.arcs[i];
        *next++ = (PackedArc){
            .record = (self->payloads[i] << self->header.target_bits) | self->offsets[arc->target],
            .weight = isnan(arc->weight) ? 0 : arc->weight,
            .number = i,
            .key = self->keys[i],
            .is_loop = arc->target == number,
        };
    }
    if (state->arc_count > 1)
        qsort(self->sorted, state->arc_count, sizeof *self->sorted, compare_arcs);
}

/* Write a state's flags, its count of arcs, and its optional fields. */
static uint8_t *put_head(uint8_t *to, const Packer *self, uint32_t number) {
    const StateRecord *state = &self->fst.states[number];
    const Lookahead *lookahead = &self->lookahead[number];
    const uint8_t flags = self->flags[number];
    *to++ = flags;
    *to++ = (uint8_t)state->arc_count;
    if (flags & HAS_ANALYSIS_LOOKAHEAD) to = put(to, &lookahead->analysis, FIELD_SIZE);
    if (flags & HAS_GENERATION_LOOKAHEAD) to = put(to, &lookahead->generation, FIELD_SIZE);
    if (flags & IS_FINAL) to = put(to, &state->final, FIELD_SIZE);
    if (flags & HAS_LONG_COUNT) to = put(to, &state->arc_count, FIELD_SIZE);
    return to;
}

/* Write a whole state. */
static uint8_t *put_state(uint8_t *to, const Packer *self, uint32_t number) {
    const uint32_t count = self->fst.states[number].arc_count;
    const uint8_t flags = self->flags[number];
    const PackedArc *arcs = self->sorted;
    sort_arcs(self, number);

    to = put_head(to, self, number);
    for (uint32_t i = 0; i < count; i++) *to++ = arcs[i].key;
    for (uint32_t i = 0; i < count; i++) to = put(to, &arcs[i].record, record_width(flags));
    if (flags & HAS_ARC_LOOKAHEAD) {
        for (uint32_t i = 0; i < count && arcs[i].key == EPSILON_KEY; i++) {
            const uint32_t target = self->fst.arcs[arcs[i].number].target;
            to = put(to, &self->lookahead[target].analysis, FIELD_SIZE);
        }
    }
    return to;
}

/* Write the values of a table, the commonest first, each in `size` bytes. */
static uint8_t *put_table(uint8_t *to, const Counts *counts, size_t size) {
    for (size_t rank = 0; rank < counts->distinct; rank++)
        to = put(to, &counts->by_rank[rank], size);
    return to;
}

size_t image_size(const Packer *self) {
    size_t size = sizeof self->header;
    size += LETTER_SIZE * self->letters.distinct;
    size += PAIR_SIZE * self->pairs.distinct;
    size += WEIGHT_SIZE * self->weights.distinct;
    return size + self->header.states_size + IMAGE_PADDING;
}

void write_image(const Packer *self, uint8_t *to) {
    to = put(to, &self->header, sizeof self->header);
    to = put_table(to, &self->letters, LETTER_SIZE);
    uint8_t *pairs = to;
    to = put_table(to, &self->pairs, PAIR_SIZE);
    /* The copying pair has no labels of its own. */
    memset(pairs + COPYING_PAIR * PAIR_SIZE, 0, PAIR_SIZE);
    to = put_table(to, &self->weights, WEIGHT_SIZE);
    for (uint32_t place = 0; place < self->header.state_count; place++)
        to = put_state(to, self, self->order[place]);
    memset(to, 0, IMAGE_PADDING);
}
