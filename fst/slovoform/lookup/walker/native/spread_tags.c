/* Join the features that are spread along a path with its tag.
 *
 * `SpreadTags` in ../results.py does the joining, once for each sequence of symbols. Different
 * sequences may give the same features, so duplicates are dropped here once more. */
#include "walker.h"

/* Up to this many results, comparing each with each is quicker than making keys for a set. */
enum { FEW_RESULTS = 48 };

/* The bytes that the numbers of a span take. */
static size_t size_of(Span span) {
    return span.length * sizeof(uint32_t);
}

/* Make a bytes object of two pieces of memory. */
static PyObject *concatenate(const void *first, size_t first_size, const void *second,
                             size_t second_size) {
    PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(first_size + second_size));
    if (!bytes) return NULL;
    memcpy(PyBytes_AS_STRING(bytes), first, first_size);
    memcpy(PyBytes_AS_STRING(bytes) + first_size, second, second_size);
    return bytes;
}

/* Find the place in the cache for a result's features and tag. */
static CachedTag *cache_entry_for(Walker *self, const uint32_t *letters, const Result *result) {
    const uint32_t multiplier = 0x9E3779B1u; /* A prime near 2^32 over the golden ratio. */
    const uint32_t *features = letters + result->features.at;
    uint32_t hash = result->tag;
    for (uint32_t i = 0; i < result->features.length; i++)
        hash = (hash + features[i] + 1) * multiplier;
    /* The high bits of a product are the well mixed ones. */
    return &self->cached_tags[(hash >> 16) % CACHED_TAGS];
}

/* Tell whether an entry of the cache is for just this result's features and tag. */
static bool is_entry_of(const CachedTag *entry, const uint32_t *letters, const Result *result) {
    if (!entry->symbols) return false;
    const size_t size = size_of(result->features);
    if ((size_t)PyBytes_GET_SIZE(entry->symbols) != size + sizeof result->tag) return false;
    const char *symbols = PyBytes_AS_STRING(entry->symbols);
    if (memcmp(symbols + size, &result->tag, sizeof result->tag) != 0) return false;
    return memcmp(symbols, letters + result->features.at, size) == 0;
}

/* Ask Python for the joined tag of these symbols, and check its shape. */
static PyObject *fetch_joined_tag(Walker *self, PyObject *symbols) {
    PyObject *joined = PyObject_GetItem(self->spread_tags, symbols);
    if (!joined) return NULL;
    bool is_tuple = PyTuple_Check(joined) && PyTuple_GET_SIZE(joined) == JOINED_SIZE;
    if (is_tuple && PyBytes_Check(PyTuple_GET_ITEM(joined, JOINED_CELLS))) return joined;
    Py_DECREF(joined);
    return PyErr_Format(PyExc_TypeError, "the walker's tables do not fit");
}

/* Get the joined tag of a result, from the cache if it is there. */
static PyObject *joined_tag_of(Walker *self, const uint32_t *letters, const Result *result) {
    CachedTag *entry = cache_entry_for(self, letters, result);
    if (is_entry_of(entry, letters, result)) return Py_NewRef(entry->joined);

    PyObject *symbols = concatenate(letters + result->features.at, size_of(result->features),
                                    &result->tag, sizeof result->tag);
    if (!symbols) return NULL;
    PyObject *joined = fetch_joined_tag(self, symbols);
    if (!joined) {
        Py_DECREF(symbols);
        return NULL;
    }
    /* Dropping a reference may run any code, so the entry is made whole first. */
    CachedTag evicted = *entry;
    *entry = (CachedTag){.symbols = symbols, .joined = Py_NewRef(joined)};
    Py_XDECREF(evicted.symbols);
    Py_XDECREF(evicted.joined);
    return joined;
}

/* Tell whether two spans have the same letters. */
static bool are_equal(const uint32_t *letters, Span a, Span b) {
    return a.length == b.length && memcmp(letters + a.at, letters + b.at, size_of(a)) == 0;
}

/* Tell whether two joined tags have the same part of speech and features. */
static bool have_same_cells(PyObject *a, PyObject *b) {
    PyObject *of_a = PyTuple_GET_ITEM(a, JOINED_CELLS);
    PyObject *of_b = PyTuple_GET_ITEM(b, JOINED_CELLS);
    const Py_ssize_t size = PyBytes_GET_SIZE(of_a);
    if (size != PyBytes_GET_SIZE(of_b)) return false;
    return memcmp(PyBytes_AS_STRING(of_a), PyBytes_AS_STRING(of_b), (size_t)size) == 0;
}

/* The distinct results of a word, as far as they are found. */
typedef struct {
    const uint32_t *letters; /* The array in which their spans lie. */
    Result *results;         /* The results. They overwrite the word's own, from the first on. */
    PyObject *joined_tags;   /* A list with the joined tag of each. */
    PyObject *keys;          /* A set with a key for each, or NULL if the word has FEW_RESULTS. */
} Distinct;

/* Tell whether a result is one of the distinct ones, by comparing it with each. */
static bool is_listed(const Distinct *distinct, const Result *result, PyObject *joined) {
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(distinct->joined_tags); i++) {
        const Result *other = &distinct->results[i];
        if (!have_same_cells(PyList_GET_ITEM(distinct->joined_tags, i), joined)) continue;
        if (!are_equal(distinct->letters, other->lemma, result->lemma)) continue;
        if (are_equal(distinct->letters, other->text, result->text)) return true;
    }
    return false;
}

/* Add a result's key to the set, and tell in `is_new` whether the set lacked it. */
static bool add_key(Distinct *distinct, const Result *result, PyObject *joined, bool *is_new) {
    PyObject *words = concatenate(distinct->letters + result->lemma.at, size_of(result->lemma),
                                  distinct->letters + result->text.at, size_of(result->text));
    if (!words) return false;
    PyObject *cells = PyTuple_GET_ITEM(joined, JOINED_CELLS);
    PyObject *key = Py_BuildValue("OOI", cells, words, result->lemma.length);
    Py_DECREF(words);
    if (!key) return false;

    const Py_ssize_t size_before = PySet_GET_SIZE(distinct->keys);
    bool ok = PySet_Add(distinct->keys, key) == 0;
    Py_DECREF(key);
    *is_new = PySet_GET_SIZE(distinct->keys) > size_before;
    return ok;
}

/* Add a result to the distinct ones, unless it is the same reading as one of them. */
static bool add_if_new(Distinct *distinct, const Result *result, PyObject *joined) {
    bool is_new;
    if (distinct->keys) {
        if (!add_key(distinct, result, joined, &is_new)) return false;
    } else {
        is_new = !is_listed(distinct, result, joined);
    }
    if (!is_new) return true;
    distinct->results[PyList_GET_SIZE(distinct->joined_tags)] = *result;
    return PyList_Append(distinct->joined_tags, joined) == 0;
}

/* Join the tags of the first `count` results, and keep the distinct ones. */
static bool keep_distinct(Walker *self, Distinct *distinct, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const Result *result = &distinct->results[i];
        PyObject *joined = joined_tag_of(self, distinct->letters, result);
        if (!joined) return false;
        bool ok = add_if_new(distinct, result, joined);
        Py_DECREF(joined);
        if (!ok) return false;
    }
    return true;
}

PyObject *join_tags(Walker *self, Workspace *space, Word *word) {
    Distinct distinct = {
        .letters = space->letters.items,
        .results = space->results.items + word->results.at,
        .joined_tags = PyList_New(0),
    };
    bool ok = distinct.joined_tags != NULL;
    if (ok && word->results.length > FEW_RESULTS) {
        distinct.keys = PySet_New(NULL);
        ok = distinct.keys != NULL;
    }
    ok = ok && keep_distinct(self, &distinct, word->results.length);
    Py_XDECREF(distinct.keys);
    if (!ok) {
        Py_XDECREF(distinct.joined_tags);
        return NULL;
    }
    word->results.length = (uint32_t)PyList_GET_SIZE(distinct.joined_tags);
    return distinct.joined_tags;
}
