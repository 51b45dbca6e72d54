/* Join the features that are spread along a path. ../results.py does the joining, once for each row of them. */
#include "walker.h"

static PyObject *as_bytes(const uint32_t *letters, Span span, const void *more, size_t size) {
    PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(4 * (size_t)span.length + size));
    if (!bytes) return NULL;
    memcpy(PyBytes_AS_STRING(bytes), letters + span.at, 4 * (size_t)span.length);
    memcpy(PyBytes_AS_STRING(bytes) + 4 * (size_t)span.length, more, size);
    return bytes;
}

static PyObject *joined_tag(Walker *self, const uint32_t *letters, const Result *result) {
    PyObject *symbols = as_bytes(letters, result->features, &result->tag, sizeof result->tag);
    PyObject *tag = symbols ? PyObject_GetItem(self->spread_tags, symbols) : NULL;
    Py_XDECREF(symbols);
    if (!tag || (PyTuple_Check(tag) && PyTuple_GET_SIZE(tag) == 3 && PyBytes_Check(PyTuple_GET_ITEM(tag, 2)))) return tag;
    Py_DECREF(tag);
    return PyErr_Format(PyExc_TypeError, "the walker's tables do not fit");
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
    PyObject *tags = PyList_New(0), *seen = word->results.length > 1 ? PySet_New(NULL) : NULL;
    uint32_t kept = 0;
    for (uint32_t i = 0; !PyErr_Occurred() && i < word->results.length; i++) {
        const Result result = space->results.items[word->results.at + i];
        PyObject *tag = joined_tag(self, space->letters.items, &result);
        if (tag && !(seen && is_repeated(seen, space->letters.items, &result, tag)) && PyList_Append(tags, tag) == 0)
            space->results.items[word->results.at + kept++] = result;
        Py_XDECREF(tag);
    }
    word->results.length = kept;
    Py_XDECREF(seen);
    if (PyErr_Occurred()) Py_CLEAR(tags);
    return tags;
}
