/* Turn words and their readings into rows of numbers. */
#include "decoder.h"

enum { CAPITAL = 1, SMALL = 2, DIGIT = 4, OTHER = 8, FIRST_IS_CAPITAL = 16, OPENS_SENTENCE = 32 };
enum { FIELD_LEMMA = 1, FIELD_POS, FIELD_FEATURES, FIELD_WEIGHT = 5, FIELD_SOURCE, FIELDS = 8 };

static inline uint32_t kind_of(Py_UCS4 code) {
    return Py_UNICODE_ISLOWER(code) ? SMALL : Py_UNICODE_ISUPPER(code) ? CAPITAL : Py_UNICODE_ISDECIMAL(code) ? DIGIT : OTHER;
}

/* The hash of the letters from `from` up to `to`. */
static inline uint32_t hash_of(PyObject *text, Py_ssize_t from, Py_ssize_t to) {
    const int kind = PyUnicode_KIND(text);
    const void *data = PyUnicode_DATA(text);
    uint32_t hash = 1;
    for (Py_ssize_t i = from < 0 ? 0 : from; i < to; i++) hash = hash * 65599u + PyUnicode_READ(kind, data, i);
    return hash;
}

static int read_word(PyObject *word, int is_first, uint32_t *columns) {
    const int kind = PyUnicode_KIND(word);
    const void *data = PyUnicode_DATA(word);
    uint32_t shape = is_first * OPENS_SENTENCE, later = 0;
    for (Py_ssize_t i = 1; i < PyUnicode_GET_LENGTH(word); i++) later |= kind_of(PyUnicode_READ(kind, data, i));
    uint32_t first = PyUnicode_GET_LENGTH(word) ? kind_of(PyUnicode_READ(kind, data, 0)) : 0;
    columns[SHAPE] = shape | later | (first == CAPITAL ? FIRST_IS_CAPITAL : first);
    PyObject *small = (first | later) & CAPITAL ? PyObject_CallMethod((PyObject *)&PyUnicode_Type, "lower", "O", word) : Py_NewRef(word);
    if (!small) return 0;
    const Py_ssize_t length = PyUnicode_GET_LENGTH(small);
    columns[WORD] = hash_of(small, 0, length), columns[START] = hash_of(small, 0, length < 3 ? length : 3);
    for (int i = 0; i < 3; i++) columns[END1 + i] = hash_of(small, length - 1 - i, length);
    Py_DECREF(small);
    return 1;
}

/* A walker gives the same objects for a tag every time, so they are known by their addresses. */
static const KeptTag *tag_of(Decoder *self, PyObject *pos, PyObject *features) {
    KeptTag *kept = &self->tags[(uint32_t)((uintptr_t)features >> 4) * 0x9E3779B1u / (UINT32_MAX / KEPT_TAGS + 1)];
    if (kept->features == features && kept->pos == pos) return kept;
    PyObject *row = PyObject_CallFunctionObjArgs(self->row_of, pos, features, NULL);
    uint32_t numbers[MOST_VIEWS + 3];
    if (row && !(PyList_Check(row) && PyList_GET_SIZE(row) == self->views + 3)) PyErr_SetString(PyExc_TypeError, "a row does not fit");
    for (int i = 0; !PyErr_Occurred() && i < self->views + 3; i++) numbers[i] = (uint32_t)PyLong_AsUnsignedLong(PyList_GET_ITEM(row, i));
    Py_XDECREF(row);
    if (PyErr_Occurred()) return NULL;
    Py_XSETREF(kept->pos, Py_NewRef(pos));
    Py_XSETREF(kept->features, Py_NewRef(features));
    const uint32_t *marks = numbers + self->views;
    memcpy(kept->views, numbers, (size_t)self->views * sizeof *numbers);
    kept->marks = (Marks){marks[0], marks[1], marks[2], mixed(numbers[0], marks[0])};
    return kept;
}

static inline uint32_t step_of(double value, double size, uint32_t most) { return value > 0 ? value < size * most ? 1 + (uint32_t)(value / size) : most + 1 : 0; }

static int refuse(void) { return PyErr_SetString(PyExc_TypeError, "a decoder takes a list of words, and a list of readings for each"), 0; }

static int read_token(Decoder *self, PyObject *word, PyObject *readings, int32_t token, Row *rows, int count) {
    uint32_t shared[LEMMA], lemma_hash = 0, lemma_end = 0;
    PyObject *last_lemma = NULL;
    double best = 0;
    if (!PyUnicode_Check(word)) return refuse();
    if (!read_word(word, !token, shared)) return 0;
    shared[KINDS] = shared[CASES] = 0;
    for (int i = 0; i < count; i++) {
        PyObject *reading = PyTuple_GET_ITEM(readings, i);
        if (!PyTuple_Check(reading) || PyTuple_GET_SIZE(reading) != FIELDS) return refuse();
        PyObject **fields = ((PyTupleObject *)reading)->ob_item, *lemma = fields[FIELD_LEMMA];
        if (!PyUnicode_Check(lemma) || !PyUnicode_Check(fields[FIELD_SOURCE]) || !PyFloat_Check(fields[FIELD_WEIGHT])) return refuse();
        const KeptTag *tag = tag_of(self, fields[FIELD_POS], fields[FIELD_FEATURES]);
        if (!tag) return 0;
        uint32_t *columns = rows[i].columns;
        memcpy(columns + FIRST_VIEW, tag->views, sizeof tag->views);
        rows[i].marks = tag->marks, rows[i].token = token;
        if (lemma != last_lemma) {
            const Py_ssize_t length = PyUnicode_GET_LENGTH(last_lemma = lemma);
            lemma_hash = hash_of(lemma, 0, length), lemma_end = hash_of(lemma, length - 3, length);
        }
        const double weight = PyFloat_AS_DOUBLE(fields[FIELD_WEIGHT]);
        if (!i) best = weight;
        columns[LEMMA] = lemma_hash, columns[LEMMA_END] = lemma_end;
        columns[LAG] = step_of(weight - best, 1, 12), columns[RARITY] = step_of(weight, 2, 20);
        columns[SOURCE] = hash_of(fields[FIELD_SOURCE], 0, PyUnicode_GET_LENGTH(fields[FIELD_SOURCE]) > 0);
        int is_new_kind = 1, is_new_case = 1;
        for (int j = 0; j < i; j++)
            is_new_kind &= rows[j].columns[FIRST_VIEW] != columns[FIRST_VIEW], is_new_case &= rows[j].columns[FIRST_VIEW + 1] != columns[FIRST_VIEW + 1];
        shared[KINDS] += is_new_kind * columns[FIRST_VIEW], shared[CASES] += is_new_case * columns[FIRST_VIEW + 1];
    }
    for (int i = 0; i < count; i++) memcpy(rows[i].columns, shared, sizeof shared);
    return 1;
}

static void find_landmarks_ahead(const Decoder *self, Lattice *lattice) {
    for (int32_t token = lattice->count - 2; token >= 0; token--) {
        const int32_t next = lattice->firsts[token + 1];
        const Marks marks = lattice->rows[next].marks;
        int32_t *own = lattice->ahead + (size_t)token * self->ahead;
        for (int i = 0, bit = self->behind; i < self->ahead; i++, bit++)
            own[i] = marks.is_at >> bit & 1 ? next : marks.ends_at >> bit & 1 ? 0 : own[self->ahead + i];
    }
}

int read_lattice(Decoder *self, PyObject *words, PyObject *readings, Lattice *lattice) {
    *lattice = (Lattice){0};
    if (!PyTuple_Check(words) || !PyTuple_Check(readings) || PyTuple_GET_SIZE(words) != PyTuple_GET_SIZE(readings) ||
        PyTuple_GET_SIZE(words) > INT32_MAX / MOST_READINGS - 1)
        return refuse();
    const int32_t count = lattice->count = (int32_t)PyTuple_GET_SIZE(words);
    lattice->firsts = malloc(((size_t)count + 1) * sizeof(int32_t));
    lattice->ahead = calloc((size_t)count * self->ahead + 1, sizeof(int32_t));
    if (!lattice->firsts || !lattice->ahead) return PyErr_NoMemory(), 0;
    lattice->firsts[0] = 1;
    for (int32_t token = 0; token < count; token++) {
        PyObject *own = PyTuple_GET_ITEM(readings, token);
        if (!PyTuple_Check(own) || !PyTuple_GET_SIZE(own)) return refuse();
        lattice->firsts[token + 1] = lattice->firsts[token] + (int32_t)Py_MIN(PyTuple_GET_SIZE(own), MOST_READINGS);
    }
    if (!(lattice->rows = malloc((size_t)lattice->firsts[count] * sizeof(Row)))) return PyErr_NoMemory(), 0;
    lattice->rows[0] = (Row){.token = -1};
    for (int32_t token = 0; token < count; token++) {
        const int32_t first = lattice->firsts[token];
        if (!read_token(self, PyTuple_GET_ITEM(words, token), PyTuple_GET_ITEM(readings, token), token, lattice->rows + first,
                        lattice->firsts[token + 1] - first))
            return 0;
    }
    find_landmarks_ahead(self, lattice);
    return 1;
}

void free_lattice(Lattice *lattice) { free(lattice->rows), free(lattice->firsts), free(lattice->ahead); }
