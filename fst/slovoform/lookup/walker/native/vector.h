/* Arrays that grow. */
#ifndef SLOVOFORM_VECTOR_H
#define SLOVOFORM_VECTOR_H

#include <stdbool.h>
#include <stddef.h>

#include "compiler.h"

/* An array of `count` items, with memory for `capacity`. All zeros is an empty one. */
#define VECTOR(type)     \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* Make room for `more` items, which may move the others. It is false if memory runs out. */
#define RESERVE(vector, more)                                                  \
    ((vector).count + (more) <= (vector).capacity ||                           \
     grow_vector(&(vector).items, &(vector).capacity, (vector).count + (more), \
                 sizeof *(vector).items))

/* Reallocate a vector to hold at least `needed` items. `items` is the address of its pointer. */
INTERNAL bool grow_vector(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
