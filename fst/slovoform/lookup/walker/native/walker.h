/* The Python object around the search. ../interface.py states what its methods do.
 *
 * A function here that returns a bool or a pointer returns false or NULL when it has raised an
 * exception. A `PyObject *` is a new reference, unless its comment says that it is borrowed. */
#ifndef SLOVOFORM_WALKER_H
#define SLOVOFORM_WALKER_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "search.h"

/* A tag as Python objects. Each is NULL until it is first needed. */
typedef struct {
    PyObject *pos;      /* The part of speech. */
    PyObject *features; /* The other features. */
    PyObject *cells;    /* Both as cells of TSV, in bytes. */
} TagObjects;

/* The items of a joined tag, which is a `JoinedTag` of ../results.py. */
enum { JOINED_POS, JOINED_FEATURES, JOINED_CELLS, JOINED_SIZE };

/* An entry of `SpreadTags`, kept where it can be found without making its key. */
typedef struct {
    PyObject *symbols; /* The key: a path's features and then its tag, as bytes. */
    PyObject *joined;  /* The joined tag. */
} CachedTag;

enum {
    CACHED_TAGS = 1 << 12, /* The length of `Walker.cached_tags`. */
    MEMO_SLOTS = 1 << 16,  /* How many words a memo holds. */
    SIGHTINGS = 1 << 16,   /* How many more it can note as seen once. */
};

/* With more letters of results than this, a batch delivers what it has, and a workspace is not kept
 * for the next call. So one odd word does not hold on to much memory. */
enum { MAX_KEPT_LETTERS = 1 << 20 };

/* A word in a memo. */
typedef struct {
    PyObject *word;   /* The word as it was typed. */
    PyObject *answer; /* Its lemma, or a tuple of its readings. */
} MemoSlot;

/* The answers for recent words. Its arrays are allocated when the first word is kept. */
typedef struct {
    MemoSlot *slots;              /* A hash table of MEMO_SLOTS. */
    uint16_t *fingerprints;       /* For each slot, some bits of its word's hash, or 0 if empty. */
    unsigned credit;              /* Rises with each word that is found, and falls with each new. */
    uint8_t sightings[SIGHTINGS]; /* By hash, some bits of the hash of a word that was seen. */
} Memo;

/* An instance of `NativeWalker`. */
typedef struct {
    PyObject_HEAD
    Machine machine;         /* What the search reads. */
    Py_buffer image;         /* The bytes into which `machine` points. */
    Py_buffer guard;         /* Eight bytes that change if the mapped file is overwritten. */
    uint64_t original_guard; /* What they were at first. */

    PyObject *tables;       /* The `WalkerTables`. The next six are borrowed from its fields. */
    PyObject *texts;        /* The text of each symbol. */
    PyObject *tag_of;       /* Splits a tag's text into the part of speech and the features. */
    PyObject *cells_of;     /* Turns a tag's text into cells of TSV. */
    PyObject *reading_type; /* The class `Reading`. */
    PyObject *fail;         /* Raises the error for a damaged archive, or for a limit. */
    PyObject *spread_tags;  /* Joins the features that are spread along a path. */

    PyObject *sources[MAX_TIERS];       /* The `Reading.source` of each tier. */
    PyObject *rule_source;              /* That of a word of the first tier that has morphemes. */
    TagObjects *tags;                   /* By symbol. */
    CachedTag cached_tags[CACHED_TAGS]; /* By hash, the latest entry of `spread_tags`. */
    Workspace *idle_workspace;          /* One that no call is using, or NULL. */
    Memo readings_memo;                 /* Recent answers of the calls that give readings. */
    Memo lemmas_memo;                   /* Recent answers of those that give lemmas. */
} Walker;

/* What a call gives for each word. */
typedef enum { READINGS, LEMMAS, TSV_ROWS } AnswerKind;

/* Text in UTF-8 that is being written. */
typedef VECTOR(char) Bytes;

/* A call for many words. */
typedef struct {
    Request request;    /* What is asked about each. */
    AnswerKind kind;    /* What to give for each. */
    Memo *memo;         /* Where answers are remembered, or NULL. */
    PyObject *fallback; /* Answers for a word with no result. It is borrowed. */
    size_t row_limit;   /* The most TSV_ROWS to give for a word. */
} BatchCall;

/* Raise MemoryError, and return false. */
static inline bool out_of_memory(void) {
    PyErr_NoMemory();
    return false;
}

/* Raise ValueError for tables that cannot be used, unless an error is set, and return false. */
static inline bool refuse_tables(void) {
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, "the walker's tables do not fit");
    return false;
}

/* Check that the image's file was not overwritten. It would then hold another transducer. */
static inline bool check_guard(Walker *self) {
    if (memcmp(self->guard.buf, &self->original_guard, sizeof self->original_guard) == 0)
        return true;
    Py_XDECREF(PyObject_CallOneArg(self->fail, Py_True));
    return false;
}

/* The `Reading.source` of a result. It is borrowed. */
static inline PyObject *source_of(const Walker *self, const Result *result) {
    if (result->tier == 0 && result->cuts.length) return self->rule_source;
    return self->sources[result->tier];
}

/* tables.c: Fill a new walker from a `WalkerTables`. */
INTERNAL bool read_tables(Walker *, PyObject *tables);

/* image.c: Fill the parts of a machine that come from its image. It has its symbols and its
 * characters already. */
INTERNAL bool read_image(Machine *, const Py_buffer *image);

/* workspace.c: Get a workspace for one call, which gives it back with `release_workspace`. */
INTERNAL Workspace *acquire_workspace(Walker *);

/* workspace.c: Keep a workspace for the next call, or free it. */
INTERNAL void release_workspace(Walker *, Workspace *);

/* workspace.c: Forget a workspace's words and results, but keep its memory. */
INTERNAL void clear_workspace(Workspace *);

/* workspace.c: Free a workspace, which may be NULL. */
INTERNAL void free_workspace(Workspace *);

/* folding.c: Add a word's letters to the workspace, and describe it in `word`. Anything but a
 * string of known characters gets no letters, and so no result. */
INTERNAL bool fold_word(const Machine *, Workspace *, PyObject *typed, Word *word);

/* readings.c: Make the list of a word's readings. `typed` is the word as it was given. */
INTERNAL PyObject *make_readings(Walker *, Workspace *, Word *, PyObject *typed);

/* readings.c: Make the lemma of a word's first result. It must have one. */
INTERNAL PyObject *make_lemma(const Workspace *, const Word *, PyObject *typed);

/* tsv.c: Append a row of TSV for each of a word's results, up to `limit`. */
INTERNAL bool append_rows(Walker *, Workspace *, Word *, PyObject *typed, size_t limit, Bytes *);

/* spread_tags.c: Make a list with the joined tag of each of a word's results. Results that then
 * turn out to be the same reading are dropped from the word. */
INTERNAL PyObject *join_tags(Walker *, Workspace *, Word *);

/* batch.c: Answer for each word of an iterable: with a list, or with bytes for TSV_ROWS. */
INTERNAL PyObject *answer_batch(Walker *, const BatchCall *, PyObject *words);

/* memo.c: Get the answer that is remembered for a word. NULL with no exception set means that
 * there is none. */
INTERNAL PyObject *memo_get(Memo *, PyObject *word);

/* memo.c: Remember an answer, if the word is likely to come again. This cannot fail. */
INTERNAL void memo_put(Memo *, PyObject *word, PyObject *answer);

/* memo.c: Free all that a memo holds. */
INTERNAL void free_memo(Memo *);

#endif
