/* The Python object around the core. */
#ifndef SLOVOFORM_WALKER_H
#define SLOVOFORM_WALKER_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "core.h"

typedef struct { PyObject *pos, *features, *cells; } Tag;

/* A row of symbols, as bytes, and what `spread_tags` has for it. */
typedef struct { PyObject *symbols, *tag; } Joining;

enum { JOININGS = 1 << 12, SIGHTINGS = 1 << 16 };
typedef struct { PyObject *word, *answer; } Slot;
typedef struct {
    Slot *slots;
    uint16_t *marks; /* For each slot, a few bits of its word's hash, or 0 if it is empty. */
    unsigned credit; /* Goes up with each word recalled, and down with each that is not. */
    uint8_t sightings[SIGHTINGS];
} Memo;

typedef struct {
    PyObject_HEAD
    Machine machine;
    Py_buffer image, guard;
    uint64_t stamp; /* What `guard` held at first. It changes if the mapped file is overwritten. */
    PyObject *tables, *reading_type, *fail, *tag_of, *cells_of, *texts, *spread_tags;
    PyObject *sources[MAX_TIERS], *rule_source;
    Tag *tags; /* What `tag_of` gave for each symbol, once it was asked. */
    Joining joinings[JOININGS]; /* The latest for each hash, which spares making a key. */
    Workspace *spare; /* Taken and put back under the GIL; a second thread makes its own. */
    Memo readings, lemmas;
} Walker;

typedef VECTOR(char) Bytes;

/* tables.c */
int read_tables(Walker *, PyObject *tables);

/* memo.c. The answer that `recalled` gives is borrowed, and a tuple in the place of a list. */
PyObject *recalled(Memo *, PyObject *word);
void remember(Memo *, PyObject *word, PyObject *answer);
void forget_all(Memo *);

/* spread_tags.c. It drops results that turn out to be the same, and gives for each of the others
 * a tuple of its part of speech, its features and their cells of TSV. */
PyObject *joined_tags(Walker *, Workspace *, Word *);

/* objects.c */
int fold(const Machine *, Workspace *, PyObject *typed, Word *);
PyObject *as_lemma(const Workspace *, const Word *, PyObject *typed);
PyObject *as_readings(Walker *, Workspace *, Word *, PyObject *typed);
int add_rows(Walker *, Workspace *, Word *, PyObject *typed, size_t limit, Bytes *);

#endif
