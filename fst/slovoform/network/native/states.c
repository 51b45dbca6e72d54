/* Store states, and find again those that are shared. */
#include "states.h"

enum {
    MIN_CAPACITY = 16,     /* The items of a new vector. Most states have fewer arcs than that. */
    FIRST_SLOT_COUNT = 64, /* The slots of a new hash table. */
};

/* 2^64 over the golden ratio. Multiplying by it spreads similar numbers over a hash table. */
#define HASH_MULTIPLIER 0x9E3779B97F4A7C15u

bool grow_vector(void *items, size_t *capacity, size_t needed, size_t item_size) {
    /* It grows by only a half, as the arcs of a large lexicon take much of a compile's memory. */
    const size_t new_capacity = needed + needed / 2 + MIN_CAPACITY;
    if (new_capacity > UINT32_MAX) return out_of_memory();

    /* The pointer may be of any type, and C lets only memcpy treat it as a `void *`. */
    void *memory;
    memcpy(&memory, items, sizeof memory);
    memory = realloc(memory, new_capacity * item_size);
    if (!memory) return out_of_memory();
    memcpy(items, &memory, sizeof memory);
    *capacity = new_capacity;
    return true;
}

int compare_arcs(const void *left, const void *right) {
    const Arc *a = left;
    const Arc *b = right;
    if (a->upper != b->upper) return a->upper < b->upper ? -1 : 1;
    if (a->lower != b->lower) return a->lower < b->lower ? -1 : 1;
    if (a->weight != b->weight) return a->weight < b->weight ? -1 : 1;
    if (a->target != b->target) return a->target < b->target ? -1 : 1;
    return 0;
}

bool add_state(States *self, const Arc *arcs, size_t count, double final) {
    if (!RESERVE(self->arcs, count) || !RESERVE(self->states, 1)) return false;
    self->states.items[self->states.count++] = (State){
        .first_arc = (uint32_t)self->arcs.count,
        .arc_count = (uint32_t)count,
        .final = final,
    };
    for (size_t i = 0; i < count; i++) self->arcs.items[self->arcs.count++] = arcs[i];
    return true;
}

/* Hash the bytes of some arcs, eight at a time. Each shift brings well mixed high bits down. */
static uint32_t hash_of(const Arc *arcs, size_t count) {
    const char *bytes = (const char *)arcs;
    uint64_t hash = 0;
    for (size_t at = 0; at < count * sizeof *arcs; at += sizeof(uint64_t)) {
        uint64_t block;
        memcpy(&block, bytes + at, sizeof block);
        hash = (hash ^ (hash >> 29) ^ block) * HASH_MULTIPLIER;
    }
    return (uint32_t)(hash >> 32);
}

/* Double the hash table. */
static bool grow_slots(States *self) {
    const size_t count = self->slot_count ? 2 * self->slot_count : FIRST_SLOT_COUNT;
    const size_t mask = count - 1;
    Slot *slots = calloc(count, sizeof *slots);
    if (!slots) return out_of_memory();
    for (size_t i = 0; i < self->slot_count; i++) {
        if (!self->slots[i].state) continue;
        size_t at = self->slots[i].hash & mask;
        while (slots[at].state) at = (at + 1) & mask;
        slots[at] = self->slots[i];
    }
    free(self->slots);
    self->slots = slots;
    self->slot_count = count;
    return true;
}

/* Tell whether a state has just these arcs. */
static bool has_arcs(const States *self, uint32_t number, const Arc *arcs, size_t count) {
    const State *state = &self->states.items[number];
    if (state->arc_count != count) return false;
    return memcmp(self->arcs.items + state->first_arc, arcs, count * sizeof *arcs) == 0;
}

/* Find the slot of the state with these arcs, or else the free one in which it belongs. */
static Slot *slot_for(const States *self, uint32_t hash, const Arc *arcs, size_t count) {
    const size_t mask = self->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        Slot *slot = &self->slots[at];
        if (!slot->state) return slot;
        if (slot->hash == hash && has_arcs(self, slot->state, arcs, count)) return slot;
    }
}

bool share_state(States *self, const Arc *arcs, size_t count, uint32_t *number) {
    const bool is_half_full = 2 * self->shared_count >= self->slot_count;
    if (is_half_full && !grow_slots(self)) return false;
    const uint32_t hash = hash_of(arcs, count);
    Slot *slot = slot_for(self, hash, arcs, count);
    if (!slot->state) {
        if (!add_state(self, arcs, count, INFINITY)) return false;
        *slot = (Slot){.hash = hash, .state = (uint32_t)self->states.count - 1};
        self->shared_count++;
    }
    *number = slot->state;
    return true;
}
