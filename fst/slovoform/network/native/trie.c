/* Build a trie whose equal subtrees are shared, from sorted paths.
 *
 * Only the states along the current key are unfinished. Where the next key branches off, those
 * beyond the branch can get no more arcs. They are finished from the deepest up: their weights
 * move toward the root, and each is replaced by an equal state if there is one. */
#include "states.h"

/* The unfinished states along the current key. */
typedef struct {
    Arcs arcs;             /* The arcs of them all, from the root's on. */
    VECTOR(size_t) starts; /* For each state but the root, where its arcs start. */
} Unfinished;

/* Count the characters with which two keys start alike. */
static inline size_t shared_length(const Path *a, const Path *b) {
    const size_t shorter = a->length < b->length ? a->length : b->length;
    size_t length = 0;
    while (length < shorter && a->key[length] == b->key[length]) length++;
    return length;
}

/* Compare two paths for qsort, as Python compares their tuples. */
static int compare_paths(const void *left, const void *right) {
    const Path *a = left;
    const Path *b = right;
    const size_t at = shared_length(a, b);
    if (at < a->length && at < b->length) return a->key[at] < b->key[at] ? -1 : 1;
    if (a->length != b->length) return a->length < b->length ? -1 : 1;
    return compare_arcs(&a->last_arc, &b->last_arc);
}

/* Make an arc with the labels that a character of a key stands for. */
static Arc arc_for(const States *self, Py_UCS4 character) {
    if (character < FIRST_PAIR || character - FIRST_PAIR >= self->pairs.count)
        return (Arc){.upper = character, .lower = character};
    const Pair pair = self->pairs.items[character - FIRST_PAIR];
    return (Arc){.upper = pair.upper, .lower = pair.lower};
}

/* Take the lowest weight off a state's arcs and share the state. `entry` is the arc into it, and
 * gets that weight and the shared state. */
static inline bool finish_state(States *self, Arc *arcs, size_t count, Arc *entry) {
    double lowest = arcs[0].weight;
    for (size_t i = 1; i < count; i++) {
        if (arcs[i].weight < lowest) lowest = arcs[i].weight;
    }
    /* Adding zero turns -0.0 into 0.0, so that equal arcs have equal bytes. */
    for (size_t i = 0; i < count; i++) arcs[i].weight = arcs[i].weight - lowest + 0.0;
    entry->weight = lowest;
    return share_state(self, arcs, count, &entry->target);
}

/* Open a state for each character of the key that has none, and give the last the path's arc. */
static bool add_path(Unfinished *unfinished, const Path *path) {
    if (!RESERVE(unfinished->starts, path->length) || !RESERVE(unfinished->arcs, 1)) return false;
    while (unfinished->starts.count < path->length)
        unfinished->starts.items[unfinished->starts.count++] = unfinished->arcs.count;
    unfinished->arcs.items[unfinished->arcs.count++] = path->last_arc;
    return true;
}

/* Finish the states of a path that lie beyond its first `kept` characters. */
static bool finish_beyond(States *self, Unfinished *unfinished, const Path *path, size_t kept) {
    Arcs *arcs = &unfinished->arcs;
    while (unfinished->starts.count > kept) {
        const size_t depth = --unfinished->starts.count;
        const size_t start = unfinished->starts.items[depth];
        Arc entry = arc_for(self, path->key[depth]);
        if (!finish_state(self, arcs->items + start, arcs->count - start, &entry)) return false;
        /* The arc into the state takes the place of its arcs, as the last arc of its parent. */
        arcs->items[start] = entry;
        arcs->count = start + 1;
    }
    return true;
}

/* Add sorted paths, and finish every state but the root. */
static bool add_paths(States *self, Unfinished *unfinished, const Path *paths, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!add_path(unfinished, &paths[i])) return false;
        const size_t kept = i + 1 < count ? shared_length(&paths[i], &paths[i + 1]) : 0;
        if (!finish_beyond(self, unfinished, &paths[i], kept)) return false;
    }
    return true;
}

bool build_trie(States *self, Path *paths, size_t count, Arc *entry) {
    qsort(paths, count, sizeof *paths, compare_paths);
    Unfinished unfinished = {0};
    bool ok = add_paths(self, &unfinished, paths, count) &&
              finish_state(self, unfinished.arcs.items, unfinished.arcs.count, entry);
    free(unfinished.arcs.items);
    free(unfinished.starts.items);
    return ok;
}
