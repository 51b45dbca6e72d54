/* The Python object around the core. */
#ifndef SLOVOFORM_WALKER_H
#define SLOVOFORM_WALKER_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "core.h"

typedef struct { PyObject *pos, *features, *cells; } Tag;

typedef struct {
    PyObject_HEAD
    Machine machine;
    Py_buffer views[5];
    PyObject *tables, *reading_type, *fail, *tag_of, *texts;
    PyObject *sources[MAX_TIERS], *rule_source;
    Tag *tags; /* What `tag_of` gave for each symbol, once it was asked. */
    Workspace *spare; /* Taken and put back under the GIL; a second thread makes its own. */
} Walker;

typedef VECTOR(char) Bytes;

/* tables.c */
int read_tables(Walker *, PyObject *tables);

/* objects.c */
int fold(const Machine *, Workspace *, PyObject *typed, Word *);
PyObject *as_lemma(const Workspace *, const Word *, PyObject *typed);
PyObject *as_readings(Walker *, const Workspace *, const Word *, PyObject *typed);
int add_rows(Walker *, const Workspace *, const Word *, PyObject *typed, size_t limit, Bytes *);

#endif
