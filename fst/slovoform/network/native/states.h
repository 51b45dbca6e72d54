/* The states of a transducer under construction. ../python_states.py is the Python fallback, and
 * says what each method does.
 *
 * A function that returns a bool or a pointer returns false or NULL when it has raised an
 * exception. */
#ifndef SLOVOFORM_STATES_H
#define SLOVOFORM_STATES_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* In a key, the characters from this private-use one on stand for pairs of labels. */
enum { FIRST_PAIR = 0xF0000 };

/* An arc. Arcs are hashed and compared as bytes, so it has no hidden padding. */
typedef struct {
    uint32_t upper;  /* The input label. */
    uint32_t lower;  /* The output label. */
    uint32_t target; /* The number of the state that it enters. */
    uint32_t unused; /* Zero. */
    double weight;   /* Lower is likelier. */
} Arc;

/* A state. It never changes once it is added. */
typedef struct {
    uint32_t first_arc; /* The place of its first arc in `States.arcs`. */
    uint32_t arc_count; /* How many arcs leave it. */
    double final;       /* Its final weight, or infinity. */
} State;

/* The labels that a character of a key stands for. */
typedef struct {
    uint32_t upper; /* The input label. */
    uint32_t lower; /* The output label. */
} Pair;

/* An entry of the hash table of shared states. */
typedef struct {
    uint32_t hash;  /* The hash of the state's arcs. */
    uint32_t state; /* Its number. State 0 is never shared, so 0 marks a free slot. */
} Slot;

/* A path to put into a trie. */
typedef struct {
    const Py_UCS4 *key; /* A character for each arc but the last. */
    size_t length;      /* The length of the key. */
    Arc last_arc;       /* The arc that ends the path, and carries its weight. */
} Path;

/* An array of `count` items, with memory for `capacity`. All zeros is an empty one. */
#define VECTOR(type)     \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* Make room for `more` items, which may move the others. After that, `items` is never NULL. */
#define RESERVE(vector, more)                                                  \
    (((vector).items && (vector).count + (more) <= (vector).capacity) ||       \
     grow_vector(&(vector).items, &(vector).capacity, (vector).count + (more), \
                 sizeof *(vector).items))

typedef VECTOR(Arc) Arcs;

/* An instance of the Python class `States`. */
typedef struct {
    PyObject_HEAD
    VECTOR(State) states; /* By number. The first is the final state in which tries end. */
    Arcs arcs;            /* State after state. */
    VECTOR(Pair) pairs;   /* By character, less FIRST_PAIR. */
    Slot *slots;          /* The states that tries share, in a hash table with linear probing. */
    size_t slot_count;    /* The length of `slots`, which is a power of two. */
    size_t shared_count;  /* How many of the slots are in use. */
} States;

/* Raise MemoryError, and return false. */
static inline bool out_of_memory(void) {
    PyErr_NoMemory();
    return false;
}

/* Check that a state with this number exists. */
static inline bool check_state(const States *self, size_t number) {
    if (number < self->states.count) return true;
    PyErr_SetString(PyExc_IndexError, "no such state");
    return false;
}

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

/* states.c: Reallocate a vector for at least `needed` items. `items` is its pointer's address. */
bool grow_vector(void *items, size_t *capacity, size_t needed, size_t item_size);

/* states.c: Compare two arcs for qsort, as Python compares their tuples. */
int compare_arcs(const void *left, const void *right);

/* states.c: Add a state, which gets the next number. */
bool add_state(States *, const Arc *arcs, size_t count, double final);

/* states.c: Find the shared state that has just these arcs, or add it, and set `number` to it. */
bool share_state(States *, const Arc *arcs, size_t count, uint32_t *number);

/* trie.c: Sort some paths, of which there is at least one, and add the states of their trie. Sets
 * the target of `entry` to the root, and its weight to the lowest of any path. */
bool build_trie(States *, Path *paths, size_t count, Arc *entry);

/* records.c: Make a tuple of two bytes objects, with OpenFst's records of the states that can be
 * reached from `start` and of their arcs. */
PyObject *make_records(const States *, uint32_t start);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
