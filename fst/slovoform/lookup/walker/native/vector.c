/* Arrays that grow. */
#include "vector.h"

#include <stdlib.h>
#include <string.h>

enum { MIN_CAPACITY = 64 }; /* Enough for most words, so that a new vector grows only once. */

bool grow_vector(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (needed > SIZE_MAX / item_size / 4) return false; /* The size below would overflow. */
    size_t new_capacity = 2 * needed + MIN_CAPACITY;

    /* The pointer may be of any type, and C lets only memcpy treat it as a `void *`. */
    void *memory;
    memcpy(&memory, items, sizeof memory);
    memory = realloc(memory, new_capacity * item_size);
    if (!memory) return false;
    memcpy(items, &memory, sizeof memory);
    *capacity = new_capacity;
    return true;
}
