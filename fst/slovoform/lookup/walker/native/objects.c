/* From Python strings to letters, and from results to Python objects or rows of TSV. */
#include "walker.h"

/* Few words have a character that is not simply a small letter, so those are looked at again. */
static void fold_closely(const Machine *machine, PyObject *typed, uint32_t *letters, Word *word) {
    uint32_t length = 0, capitals = 0, small = 0, first = 0, in_part = 0;
    for (Py_ssize_t i = 0; i < PyUnicode_GET_LENGTH(typed); i++) {
        uint32_t code = PyUnicode_READ_CHAR(typed, i);
        Character entry = character(machine, code);
        int is_capital = (entry.folded & CAPITAL) != 0, is_changed = (entry.folded & LETTER) != code;
        word->unchanged &= !is_changed, word->is_odd |= is_changed && !is_capital;
        word->has_mark |= code == STRESS_MARK && entry.folded & IGNORED;
        if (entry.folded & IGNORED) continue;
        if (!length) first = entry.folded;
        letters[length++] = entry.folded & LETTER;
        capitals += is_capital, small += entry.capital != 0;
        in_part = entry.folded & JOINS ? 0 : in_part + is_capital;
        word->has_capitals |= in_part > 1, word->joined |= (entry.folded & JOINS) != 0;
    }
    word->letters.length = length;
    word->typed = capitals > 1 && !small ? UPPER : first & CAPITAL ? TITLE : LOWER;
}

/* A word with a character that the table lacks gets no letters, and is left to Python. */
int fold(const Machine *machine, Workspace *space, PyObject *typed, Word *word) {
    *word = (Word){.letters = {(uint32_t)space->typed.count, 0}};
    if (!PyUnicode_Check(typed) || PyUnicode_GET_LENGTH(typed) > MAX_WORD) return 1;
    const Py_ssize_t size = PyUnicode_GET_LENGTH(typed);
    if (!RESERVE(space->typed, (size_t)size + BLOCK)) return PyErr_NoMemory(), 0;
    uint32_t *restrict letters = space->typed.items + space->typed.count, changed = 0, alternates = 0;
    const int kind = PyUnicode_KIND(typed);
    const void *data = PyUnicode_DATA(typed);
    for (Py_ssize_t i = 0; i < size; i++) {
        uint32_t code = PyUnicode_READ(kind, data, i);
        if (code >= machine->character_count || !(letters[i] = machine->characters[code].folded)) return 1;
        changed |= letters[i] ^ code, alternates |= machine->characters[code].alternate;
    }
    word->letters.length = (uint32_t)size, word->has_alternates = alternates != 0;
    word->unchanged = PyUnicode_CheckExact(typed);
    if (changed) fold_closely(machine, typed, letters, word);
    space->typed.count += word->letters.length;
    return 1;
}

static inline int same(const uint32_t *a, Span in_a, const uint32_t *b, Span in_b) {
    a += in_a.at, b += in_b.at;
    return in_a.length == in_b.length && (a == b || !memcmp(a, b, in_a.length * sizeof *a));
}

/* Most results repeat the word that was asked for, and then share its string. */
static PyObject *as_string(const Workspace *space, const Word *word, PyObject *typed, Span span) {
    if (word->unchanged && same(space->typed.items, word->letters, space->letters.items, span))
        return Py_NewRef(typed);
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, space->letters.items + span.at, span.length);
}

PyObject *as_lemma(const Workspace *space, const Word *word, PyObject *typed) {
    return as_string(space, word, typed, space->results.items[word->results.at].lemma);
}

static const Tag *new_tag(Walker *self, uint32_t symbol) {
    PyObject *parts = PyObject_CallOneArg(self->tag_of, PyTuple_GET_ITEM(self->texts, symbol)), *pos, *features;
    Tag *kept = &self->tags[symbol];
    int ok = parts && PyArg_UnpackTuple(parts, "tag_of", 2, 2, &pos, &features);
    /* Another thread may have asked meanwhile. */
    if (ok && !kept->pos) kept->pos = Py_NewRef(pos), kept->features = Py_NewRef(features);
    Py_XDECREF(parts);
    return ok ? kept : NULL;
}

/* The tag as cells of TSV. */
static PyObject *cells_of(Walker *self, uint32_t symbol) {
    Tag *kept = &self->tags[symbol];
    if (kept->cells) return kept->cells;
    PyObject *cells = PyObject_CallOneArg(self->cells_of, PyTuple_GET_ITEM(self->texts, symbol));
    if (cells && PyBytes_Size(cells) >= 0 && !kept->cells) kept->cells = Py_NewRef(cells);
    Py_XDECREF(cells);
    return PyErr_Occurred() ? NULL : kept->cells;
}

static inline const Tag *tag_of(Walker *self, uint32_t symbol) {
    return self->tags[symbol].pos ? &self->tags[symbol] : new_tag(self, symbol);
}

static inline PyObject *source_of(const Walker *self, const Result *result) {
    return !result->tier && result->cuts.length ? self->rule_source : self->sources[result->tier];
}

static PyObject *as_cuts(const Walker *self, const uint32_t *letters, Span span) {
    PyObject *cuts = PyTuple_New(span.length / 2);
    for (uint32_t i = 0; cuts && i < span.length; i += 2) {
        PyObject *end = PyLong_FromUnsignedLong(letters[span.at + i]);
        PyObject *kind = PyTuple_GET_ITEM(self->texts, letters[span.at + i + 1]);
        PyObject *cut = end ? PyTuple_Pack(2, end, kind) : NULL;
        Py_XDECREF(end);
        if (cut) PyTuple_SET_ITEM(cuts, i / 2, cut);
        else Py_CLEAR(cuts);
    }
    return cuts;
}

static inline const Tag *joined_at(PyObject *joined, size_t number, Tag *tag) {
    PyObject *parts = PyList_GET_ITEM(joined, number);
    *tag = (Tag){PyTuple_GET_ITEM(parts, 0), PyTuple_GET_ITEM(parts, 1), PyTuple_GET_ITEM(parts, 2)};
    return tag;
}

/* `joined` is what `joined_tags` gave, or NULL if each path has just its tag. */
static PyObject *readings_with(Walker *self, const Workspace *space, const Word *word, PyObject *typed, PyObject *joined) {
    PyTypeObject *type = (PyTypeObject *)self->reading_type;
    const uint32_t *letters = space->letters.items;
    PyObject *list = PyList_New(word->results.length), *previous = NULL;
    for (uint32_t i = 0; list && i < word->results.length; i++) {
        const Result *result = &space->results.items[word->results.at + i];
        const Tag *tag = joined ? joined_at(joined, i, &(Tag){0}) : tag_of(self, result->tag);
        /* A reading is in no cycle, so it is not tracked: the collector would slow a batch down. */
        PyObject *reading = tag ? (PyObject *)PyObject_GC_NewVar(PyTupleObject, type, 8) : NULL;
        if (!reading) return Py_DECREF(list), NULL;
        memset(((PyTupleObject *)reading)->ob_item, 0, 8 * sizeof(PyObject *));
#if PY_VERSION_HEX >= 0x030E0000
        ((PyTupleObject *)reading)->ob_hash = -1;
#endif
        PyList_SET_ITEM(list, i, reading);
#define SPELT(index, field) \
    (previous && result[-1].field.length && same(letters, result->field, letters, result[-1].field) \
         ? Py_NewRef(PyTuple_GET_ITEM(previous, index)) : as_string(space, word, typed, result->field))
#define SET(index, value) \
    do { \
        PyObject *field = (value); \
        if (!field) return Py_DECREF(list), NULL; \
        PyTuple_SET_ITEM(reading, index, field); \
    } while (0)
        SET(0, SPELT(0, text));
        SET(1, SPELT(1, lemma));
        SET(2, Py_NewRef(tag->pos));
        SET(3, Py_NewRef(tag->features));
        SET(4, result->has_base ? SPELT(4, base) : Py_NewRef(Py_None));
        SET(5, PyFloat_FromDouble((double)result->weight / TICKS));
        SET(6, Py_NewRef(source_of(self, result)));
        SET(7, as_cuts(self, letters, result->cuts));
        previous = reading;
    }
    return list;
}

PyObject *as_readings(Walker *self, Workspace *space, Word *word, PyObject *typed) {
    if (!self->machine.has_spread_tags) return readings_with(self, space, word, typed, NULL);
    PyObject *joined = joined_tags(self, space, word), *list = joined ? readings_with(self, space, word, typed, joined) : NULL;
    Py_XDECREF(joined);
    return list;
}

static inline char *put_letter(char *to, uint32_t code) {
    if (code >= 0xD800 && code < 0xE000) code = '?';
    if (code < 0x80) return *to++ = (char)code, to;
    if (code < 0x800) {
        *to++ = (char)(0xC0 | code >> 6);
    } else {
        if (code >= 0x10000) *to++ = (char)(0xF0 | code >> 18), *to++ = (char)(0x80 | (code >> 12 & 63));
        else *to++ = (char)(0xE0 | code >> 12);
        *to++ = (char)(0x80 | (code >> 6 & 63));
    }
    *to++ = (char)(0x80 | (code & 63));
    return to;
}

static char *put_cell(char *to, const uint32_t *letters, Span span) {
    for (uint32_t i = 0; i < span.length; i++) to = put_letter(to, letters[span.at + i]);
    if (!span.length) *to++ = '_';
    *to++ = '\t';
    return to;
}

static char *put_string(char *to, PyObject *string, char after) {
    const int kind = PyUnicode_KIND(string);
    const void *data = PyUnicode_DATA(string);
    for (Py_ssize_t i = 0; i < PyUnicode_GET_LENGTH(string); i++) to = put_letter(to, PyUnicode_READ(kind, data, i));
    *to++ = after;
    return to;
}

static char *put_morphemes(char *to, const uint32_t *letters, const Result *result) {
    uint32_t start = 0;
    for (uint32_t i = 0; result->cuts.length && i <= result->cuts.length; i += 2) {
        uint32_t end = i < result->cuts.length ? letters[result->cuts.at + i] : result->text.length;
        if (start && start < end) *to++ = '-';
        while (start < end) to = put_letter(to, letters[result->text.at + start++]);
    }
    if (!start) *to++ = '_';
    *to++ = '\t';
    return to;
}

static char *put_weight(char *to, int64_t weight) {
    char digits[24];
    int count = 0;
    if (weight < 0) *to++ = '-', weight = -weight;
    for (weight = (weight + 50) / 100; weight || count < 3; weight /= 10) digits[count++] = (char)('0' + weight % 10);
    while (count) {
        if (count == 2) *to++ = '.';
        *to++ = digits[--count];
    }
    *to++ = '\t';
    return to;
}

static int add_rows_with(Walker *self, const Workspace *space, const Word *word, PyObject *typed, PyObject *joined, size_t limit, Bytes *rows) {
    const uint32_t *letters = space->letters.items;
    for (size_t i = 0; i < word->results.length && i < limit; i++) {
        const Result *result = &space->results.items[word->results.at + i];
        PyObject *cells = joined ? joined_at(joined, i, &(Tag){0})->cells : cells_of(self, result->tag);
        PyObject *source = source_of(self, result);
        if (!cells) return 0;
        size_t spelt = (size_t)(PyUnicode_GET_LENGTH(typed) + PyUnicode_GET_LENGTH(source)) +
                       3 * (size_t)result->text.length + result->lemma.length + result->base.length;
        if (!RESERVE(*rows, 4 * spelt + (size_t)PyBytes_GET_SIZE(cells) + 64)) return PyErr_NoMemory(), 0;
        char *to = put_string(rows->items + rows->count, typed, '\t');
        to = put_cell(put_cell(to, letters, result->text), letters, result->lemma);
        memcpy(to, PyBytes_AS_STRING(cells), (size_t)PyBytes_GET_SIZE(cells));
        to = put_morphemes(to + PyBytes_GET_SIZE(cells), letters, result);
        to = put_weight(put_cell(to, letters, result->base), result->weight);
        rows->count = (size_t)(put_string(to, source, '\n') - rows->items);
    }
    return 1;
}

int add_rows(Walker *self, Workspace *space, Word *word, PyObject *typed, size_t limit, Bytes *rows) {
    if (!self->machine.has_spread_tags) return add_rows_with(self, space, word, typed, NULL, limit, rows);
    PyObject *joined = joined_tags(self, space, word);
    int done = joined && add_rows_with(self, space, word, typed, joined, limit, rows);
    Py_XDECREF(joined);
    return done;
}
