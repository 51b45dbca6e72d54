/* Join the features that are spread along a path. ../results.py does the joining, once for each row of them. */
#include "walker.h"

enum { FEW_RESULTS = 48 };

static PyObject *as_bytes(const uint32_t *letters, Span span, const void *more, size_t size) {
    PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(4 * (size_t)span.length + size));
    if (!bytes) return NULL;
    memcpy(PyBytes_AS_STRING(bytes), letters + span.at, 4 * (size_t)span.length);
    memcpy(PyBytes_AS_STRING(bytes) + 4 * (size_t)span.length, more, size);
    return bytes;
}

static Joining *joining_for(Walker *self, const uint32_t *letters, const Result *result) {
    uint32_t hash = result->tag;
    for (uint32_t i = 0; i < result->features.length; i++) hash = (hash + letters[result->features.at + i] + 1) * 0x9E3779B1u;
    return &self->joinings[(hash >> 16) % JOININGS];
}

static int is_of(const Joining *joining, const uint32_t *letters, const Result *result) {
    const size_t size = 4 * (size_t)result->features.length;
    if (!joining->symbols || (size_t)PyBytes_GET_SIZE(joining->symbols) != size + 4) return 0;
    const char *symbols = PyBytes_AS_STRING(joining->symbols);
    return !memcmp(symbols + size, &result->tag, 4) && !memcmp(symbols, letters + result->features.at, size);
}

static PyObject *joined_tag(Walker *self, const uint32_t *letters, const Result *result) {
    Joining *joining = joining_for(self, letters, result);
    if (is_of(joining, letters, result)) return Py_NewRef(joining->tag);
    PyObject *symbols = as_bytes(letters, result->features, &result->tag, sizeof result->tag);
    PyObject *tag = symbols ? PyObject_GetItem(self->spread_tags, symbols) : NULL;
    if (tag && !(PyTuple_Check(tag) && PyTuple_GET_SIZE(tag) == 3 && PyBytes_Check(PyTuple_GET_ITEM(tag, 2))))
        Py_SETREF(tag, PyErr_Format(PyExc_TypeError, "the walker's tables do not fit"));
    Joining dropped = {symbols, NULL};
    if (tag) dropped = *joining, *joining = (Joining){symbols, Py_NewRef(tag)};
    Py_XDECREF(dropped.symbols);
    Py_XDECREF(dropped.tag);
    return tag;
}

static int are_equal(const uint32_t *letters, Span a, Span b) {
    return a.length == b.length && !memcmp(letters + a.at, letters + b.at, 4 * (size_t)a.length);
}

/* The same as `is_repeated`, and quicker among a few results. `tags` has those of the `kept` ones. */
static int is_among(PyObject *tags, const Result *kept, const uint32_t *letters, const Result *result, PyObject *tag) {
    PyObject *cells = PyTuple_GET_ITEM(tag, 2);
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(tags); i++) {
        PyObject *other = PyTuple_GET_ITEM(PyList_GET_ITEM(tags, i), 2);
        if (PyBytes_GET_SIZE(other) == PyBytes_GET_SIZE(cells) &&
            !memcmp(PyBytes_AS_STRING(other), PyBytes_AS_STRING(cells), (size_t)PyBytes_GET_SIZE(cells)) &&
            are_equal(letters, kept[i].lemma, result->lemma) && are_equal(letters, kept[i].text, result->text))
            return 1;
    }
    return 0;
}

/* Other rows of features may have come to the same. Returns -1 for an error. */
static int is_repeated(PyObject *seen, const uint32_t *letters, const Result *result, PyObject *tag) {
    PyObject *words = as_bytes(letters, result->lemma, letters + result->text.at, 4 * (size_t)result->text.length);
    PyObject *key = words ? Py_BuildValue("OOI", PyTuple_GET_ITEM(tag, 2), words, result->lemma.length) : NULL;
    Py_ssize_t before = PySet_GET_SIZE(seen);
    int answer = !key || PySet_Add(seen, key) < 0 ? -1 : PySet_GET_SIZE(seen) == before;
    Py_XDECREF(words);
    Py_XDECREF(key);
    return answer;
}

PyObject *joined_tags(Walker *self, Workspace *space, Word *word) {
    PyObject *tags = PyList_New(0), *seen = word->results.length > FEW_RESULTS ? PySet_New(NULL) : NULL;
    const uint32_t *letters = space->letters.items;
    Result *results = space->results.items + word->results.at;
    uint32_t kept = 0;
    for (uint32_t i = 0; !PyErr_Occurred() && i < word->results.length; i++) {
        const Result result = results[i];
        PyObject *tag = joined_tag(self, letters, &result);
        int is_new = tag && !(seen ? is_repeated(seen, letters, &result, tag) : is_among(tags, results, letters, &result, tag));
        if (is_new && PyList_Append(tags, tag) == 0) results[kept++] = result;
        Py_XDECREF(tag);
    }
    word->results.length = kept;
    Py_XDECREF(seen);
    if (PyErr_Occurred()) Py_CLEAR(tags);
    return tags;
}
