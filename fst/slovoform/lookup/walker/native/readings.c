/* Turn results into Python's readings and lemmas. */
#include "walker.h"

/* The fields of the named tuple `Reading`, in ../../../readings.py. */
enum {
    READING_TEXT,
    READING_LEMMA,
    READING_POS,
    READING_FEATURES,
    READING_BASE,
    READING_WEIGHT,
    READING_SOURCE,
    READING_CUTS,
    READING_SIZE,
};

/* What the readings of one word are made from. */
typedef struct {
    const Workspace *space; /* Where its letters and results lie. */
    const Word *word;       /* The word, folded. */
    PyObject *typed;        /* The word as it was given. */
    PyObject *previous;     /* The reading of the result before the current one, or NULL. */
} ReadingMaker;

/* Tell whether two spans, each in its own array, have the same letters. */
INLINE bool are_equal(const uint32_t *a_letters, Span a, const uint32_t *b_letters, Span b) {
    if (a.length != b.length) return false;
    a_letters += a.at;
    b_letters += b.at;
    return a_letters == b_letters || !memcmp(a_letters, b_letters, a.length * sizeof *a_letters);
}

/* Make a string of a result's letters. Most repeat the input, and then share its string. */
INLINE PyObject *make_string(const Workspace *space, const Word *word, PyObject *typed, Span span) {
    const uint32_t *letters = space->letters.items;
    if (word->is_unchanged && are_equal(space->input.items, word->letters, letters, span))
        return Py_NewRef(typed);
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, letters + span.at, span.length);
}

PyObject *make_lemma(const Workspace *space, const Word *word, PyObject *typed) {
    const Result *best = &space->results.items[word->results.at];
    return make_string(space, word, typed, best->lemma);
}

/* Make the string for a field of a reading, or share that of the previous reading. `earlier` is
 * the span from which that one was made. */
INLINE PyObject *make_field(const ReadingMaker *maker, int field, Span span, Span earlier) {
    const uint32_t *letters = maker->space->letters.items;
    if (maker->previous && earlier.length && are_equal(letters, span, letters, earlier))
        return Py_NewRef(PyTuple_GET_ITEM(maker->previous, field));
    return make_string(maker->space, maker->word, maker->typed, span);
}

/* Ask Python for the part of speech and the features of a tag, and keep them. */
static bool load_tag(Walker *self, uint32_t symbol) {
    PyObject *parts = PyObject_CallOneArg(self->tag_of, PyTuple_GET_ITEM(self->texts, symbol));
    if (!parts) return false;
    PyObject *pos;
    PyObject *features;
    bool ok = PyArg_UnpackTuple(parts, "tag_of", 2, 2, &pos, &features);
    TagObjects *tag = &self->tags[symbol];
    /* Another thread may have loaded it during the call. */
    if (ok && !tag->pos) {
        tag->pos = Py_NewRef(pos);
        tag->features = Py_NewRef(features);
    }
    Py_DECREF(parts);
    return ok;
}

/* Make one item of `Reading.cuts`: where a morpheme ends, and its class. */
static PyObject *make_cut(const Walker *self, const uint32_t *cut) {
    PyObject *end = PyLong_FromUnsignedLong(cut[CUT_END]);
    if (!end) return NULL;
    PyObject *pair = PyTuple_Pack(2, end, PyTuple_GET_ITEM(self->texts, cut[CUT_SYMBOL]));
    Py_DECREF(end);
    return pair;
}

/* Make the tuple `Reading.cuts`. */
INLINE PyObject *make_cuts(const Walker *self, const uint32_t *letters, Span span) {
    const uint32_t count = span.length / CUT_SIZE;
    PyObject *cuts = PyTuple_New(count);
    if (!cuts) return NULL;
    for (uint32_t i = 0; i < count; i++) {
        PyObject *cut = make_cut(self, letters + span.at + CUT_SIZE * i);
        if (!cut) {
            Py_DECREF(cuts);
            return NULL;
        }
        PyTuple_SET_ITEM(cuts, i, cut);
    }
    return cuts;
}

/* Allocate a reading whose fields are all NULL.
 *
 * A reading is in no cycle, so the garbage collector is not told of it. Tracking would slow a
 * large batch down. */
INLINE PyObject *new_reading(const Walker *self) {
    PyTypeObject *type = (PyTypeObject *)self->reading_type;
    PyTupleObject *reading = PyObject_GC_NewVar(PyTupleObject, type, READING_SIZE);
    if (!reading) return NULL;
    memset(reading->ob_item, 0, READING_SIZE * sizeof(PyObject *));
#if PY_VERSION_HEX >= 0x030E0000
    reading->ob_hash = -1; /* From Python 3.14 on, a tuple caches its hash. */
#endif
    return (PyObject *)reading;
}

/* Hand a new reference over to a reading. Returns false if the value could not be made. */
INLINE bool set_field(PyObject *reading, int field, PyObject *value) {
    PyTuple_SET_ITEM(reading, field, value);
    return value != NULL;
}

/* Fill in a reading's text, lemma and base. */
INLINE bool set_strings(const ReadingMaker *maker, const Result *result, PyObject *reading) {
    const Result *earlier = maker->previous ? result - 1 : result;
    PyObject *text = make_field(maker, READING_TEXT, result->text, earlier->text);
    if (!set_field(reading, READING_TEXT, text)) return false;
    PyObject *lemma = make_field(maker, READING_LEMMA, result->lemma, earlier->lemma);
    if (!set_field(reading, READING_LEMMA, lemma)) return false;
    if (!result->has_base) return set_field(reading, READING_BASE, Py_NewRef(Py_None));
    PyObject *base = make_field(maker, READING_BASE, result->base, earlier->base);
    return set_field(reading, READING_BASE, base);
}

/* Fill in a reading's part of speech and features: from a joined tag, or with NULL from its own. */
INLINE bool set_tag(Walker *self, const Result *result, PyObject *joined, PyObject *reading) {
    if (joined) {
        set_field(reading, READING_POS, Py_NewRef(PyTuple_GET_ITEM(joined, JOINED_POS)));
        set_field(reading, READING_FEATURES, Py_NewRef(PyTuple_GET_ITEM(joined, JOINED_FEATURES)));
        return true;
    }
    const TagObjects *tag = &self->tags[result->tag];
    if (UNLIKELY(!tag->pos) && !load_tag(self, result->tag)) return false;
    set_field(reading, READING_POS, Py_NewRef(tag->pos));
    set_field(reading, READING_FEATURES, Py_NewRef(tag->features));
    return true;
}

/* Make the reading of one result. `joined` is its joined tag, or NULL. */
INLINE PyObject *make_reading(Walker *self, const ReadingMaker *maker, const Result *result,
                              PyObject *joined) {
    PyObject *reading = new_reading(self);
    if (!reading) return NULL;
    const uint32_t *letters = maker->space->letters.items;
    const double weight = (double)result->weight / TICKS_PER_UNIT;
    bool ok = set_tag(self, result, joined, reading) &&
              set_strings(maker, result, reading) &&
              set_field(reading, READING_WEIGHT, PyFloat_FromDouble(weight)) &&
              set_field(reading, READING_SOURCE, Py_NewRef(source_of(self, result))) &&
              set_field(reading, READING_CUTS, make_cuts(self, letters, result->cuts));
    if (!ok) Py_CLEAR(reading);
    return reading;
}

/* Make the list of a word's readings. `joined_tags` is what `join_tags` gave, or NULL. */
INLINE PyObject *make_list(Walker *self, ReadingMaker *maker, PyObject *joined_tags) {
    const Span results = maker->word->results;
    PyObject *list = PyList_New(results.length);
    if (!list) return NULL;
    for (uint32_t i = 0; i < results.length; i++) {
        const Result *result = &maker->space->results.items[results.at + i];
        PyObject *joined = joined_tags ? PyList_GET_ITEM(joined_tags, i) : NULL;
        PyObject *reading = make_reading(self, maker, result, joined);
        if (!reading) {
            Py_DECREF(list);
            return NULL;
        }
        PyList_SET_ITEM(list, i, reading);
        maker->previous = reading;
    }
    return list;
}

PyObject *make_readings(Walker *self, Workspace *space, Word *word, PyObject *typed) {
    ReadingMaker maker = {.space = space, .word = word, .typed = typed};
    if (!self->machine.has_spread_tags) return make_list(self, &maker, NULL);
    PyObject *joined_tags = join_tags(self, space, word);
    if (!joined_tags) return NULL;
    PyObject *list = make_list(self, &maker, joined_tags);
    Py_DECREF(joined_tags);
    return list;
}
