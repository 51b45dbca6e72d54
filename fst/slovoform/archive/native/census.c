/* Count labels and weights, so that the common ones get the small numbers. */
#include "packer.h"

static Entry *slot_for(const Census *census, uint64_t value) {
    size_t at = (size_t)(value * 0x9E3779B97F4A7C15ull >> 32) & (census->room - 1);
    while (census->slots[at].uses && census->slots[at].value != value) at = (at + 1) & (census->room - 1);
    return &census->slots[at];
}

static int widen(Census *census) {
    Census wider = {.room = census->room ? 2 * census->room : 256, .count = census->count};
    if (!(wider.slots = calloc(wider.room, sizeof(Entry)))) return 0;
    for (size_t i = 0; i < census->room; i++)
        if (census->slots[i].uses) *slot_for(&wider, census->slots[i].value) = census->slots[i];
    free(census->slots);
    *census = wider;
    return 1;
}

int count_use(Census *census, uint64_t value, uint32_t uses) {
    if (2 * census->count >= census->room && !widen(census)) return 0;
    Entry *entry = slot_for(census, value);
    census->count += !entry->uses;
    entry->value = value;
    entry->uses += uses < UINT32_MAX - entry->uses ? uses : UINT32_MAX - entry->uses;
    return 1;
}

static int by_uses(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    return a->uses != b->uses ? (a->uses > b->uses ? -1 : 1) : (a->value > b->value) - (a->value < b->value);
}

int rank_values(Census *census) {
    Entry *sorted = malloc((census->count + 1) * sizeof(Entry));
    census->by_rank = malloc((census->count + 1) * sizeof(uint64_t));
    int ok = sorted && census->by_rank;
    size_t count = 0;
    for (size_t i = 0; ok && i < census->room; i++)
        if (census->slots[i].uses) sorted[count++] = census->slots[i];
    if (ok) qsort(sorted, count, sizeof(Entry), by_uses);
    for (size_t rank = 0; rank < count; rank++) {
        census->by_rank[rank] = sorted[rank].value;
        slot_for(census, sorted[rank].value)->rank = (uint32_t)rank;
    }
    free(sorted);
    return ok;
}

uint32_t rank_of(const Census *census, uint64_t value) { return slot_for(census, value)->rank; }

void free_census(Census *census) { free(census->slots), free(census->by_rank); }
