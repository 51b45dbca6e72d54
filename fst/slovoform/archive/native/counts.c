/* Count labels and weights, so that the common ones get the small numbers. */
#include "packer.h"

enum { FIRST_CAPACITY = 256 }; /* Enough for the letters of most alphabets. */

/* Find the slot that has a value, or else the free one in which it belongs. */
static ValueCount *slot_for(const Counts *counts, uint64_t value) {
    const size_t mask = counts->capacity - 1;
    size_t at = (size_t)((value * HASH_MULTIPLIER) >> 32) & mask;
    while (counts->slots[at].uses && counts->slots[at].value != value) at = (at + 1) & mask;
    return &counts->slots[at];
}

/* Double the hash table. Returns false if memory runs out. */
static bool grow_table(Counts *counts) {
    Counts grown = *counts;
    grown.capacity = counts->capacity ? 2 * counts->capacity : FIRST_CAPACITY;
    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots) return false;
    for (size_t i = 0; i < counts->capacity; i++) {
        const ValueCount *slot = &counts->slots[i];
        if (slot->uses) *slot_for(&grown, slot->value) = *slot;
    }
    free(counts->slots);
    *counts = grown;
    return true;
}

bool count_value(Counts *counts, uint64_t value, uint32_t uses) {
    const bool is_half_full = 2 * counts->distinct >= counts->capacity;
    if (is_half_full && !grow_table(counts)) return false;
    ValueCount *slot = slot_for(counts, value);
    if (!slot->uses) {
        slot->value = value;
        counts->distinct++;
    }
    const uint32_t room = UINT32_MAX - slot->uses;
    slot->uses += uses < room ? uses : room;
    return true;
}

/* Compare for qsort: the commonest first, and of equally common values the lowest. */
static int compare_counts(const void *left, const void *right) {
    const ValueCount *a = left;
    const ValueCount *b = right;
    if (a->uses != b->uses) return a->uses > b->uses ? -1 : 1;
    if (a->value != b->value) return a->value < b->value ? -1 : 1;
    return 0;
}

bool rank_values(Counts *counts) {
    /* Here and elsewhere, the one more keeps malloc from returning NULL for a size of 0. */
    counts->by_rank = malloc((counts->distinct + 1) * sizeof *counts->by_rank);
    if (!counts->by_rank) return false;
    ValueCount *sorted = malloc((counts->distinct + 1) * sizeof *sorted);
    if (!sorted) return false;

    size_t count = 0;
    for (size_t i = 0; i < counts->capacity; i++) {
        if (counts->slots[i].uses) sorted[count++] = counts->slots[i];
    }
    qsort(sorted, count, sizeof *sorted, compare_counts);
    for (size_t rank = 0; rank < count; rank++) {
        counts->by_rank[rank] = sorted[rank].value;
        slot_for(counts, sorted[rank].value)->rank = (uint32_t)rank;
    }
    free(sorted);
    return true;
}

uint32_t rank_of(const Counts *counts, uint64_t value) {
    return slot_for(counts, value)->rank;
}

void free_counts(Counts *counts) {
    free(counts->slots);
    free(counts->by_rank);
}
