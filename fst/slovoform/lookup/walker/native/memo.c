/* Remember the answers for recent words. Running text repeats itself, so most needs no search.
 *
 * The memo is a set-associative cache: a word's hash picks a bucket of two slots, and a new word
 * evicts the one that was used less recently. */
#include "walker.h"

enum {
    BUCKET_SIZE = 2,
    /* Longer words and answers are rare, and leaving them out bounds the memory. */
    MAX_MEMO_WORD = 64,
    MAX_MEMO_READINGS = 64,
    /* How many new words in a row are kept at once, after a stretch of running text. */
    MAX_CREDIT = 256,
};

/* Tell whether a word may be kept. An instance of a subclass may not, as it may have any state. */
static bool is_memorable(PyObject *word) {
    return PyUnicode_CheckExact(word) && PyUnicode_GET_LENGTH(word) <= MAX_MEMO_WORD;
}

/* The bytes that the characters of a string take. */
static inline size_t data_size(PyObject *string) {
    return (size_t)PyUnicode_GET_LENGTH(string) * PyUnicode_KIND(string);
}

/* Tell whether two strings are equal. Python stores equal strings in the same width. */
static inline bool are_equal(PyObject *a, PyObject *b) {
    if (a == b) return true;
    if (PyUnicode_GET_LENGTH(a) != PyUnicode_GET_LENGTH(b)) return false;
    if (PyUnicode_KIND(a) != PyUnicode_KIND(b)) return false;
    return memcmp(PyUnicode_DATA(a), PyUnicode_DATA(b), data_size(a)) == 0;
}

/* Hash a word, eight bytes at a time. Each shift brings the well mixed high bits down.
 *
 * This is quicker than Python's own hash. Words that are made to collide only evict each other. */
static inline uint64_t hash_of(PyObject *word) {
    const uint8_t *bytes = PyUnicode_DATA(word);
    size_t left = data_size(word);
    uint64_t hash = left;
    while (left >= sizeof(uint64_t)) {
        uint64_t block;
        memcpy(&block, bytes, sizeof block);
        hash = (hash ^ block) * HASH_MULTIPLIER;
        hash ^= hash >> 29;
        bytes += sizeof block;
        left -= sizeof block;
    }
    uint64_t tail = 0;
    for (size_t i = 0; i < left; i++) tail = (tail << 8) | bytes[i];
    hash = (hash ^ tail) * HASH_MULTIPLIER;
    hash = (hash ^ (hash >> 32)) * HASH_MULTIPLIER;
    return hash ^ (hash >> 32);
}

/* The first slot of a hash's bucket. This and the next three each use other bits of the hash. */
static inline size_t bucket_of(uint64_t hash) {
    return hash & (MEMO_SLOTS - 1) & ~(size_t)(BUCKET_SIZE - 1);
}

/* What `Memo.fingerprints` holds for a hash. It is never 0. */
static inline uint16_t fingerprint_of(uint64_t hash) {
    return (uint16_t)(hash >> 48) | 1;
}

/* The place of a hash in `Memo.sightings`. */
static inline size_t sighting_place_of(uint64_t hash) {
    return (hash >> 16) & (SIGHTINGS - 1);
}

/* What `Memo.sightings` holds for a hash. It is never 0. */
static inline uint8_t sighting_of(uint64_t hash) {
    return (uint8_t)(hash >> 40) | 1;
}

/* Exchange the words of two slots. */
static inline void swap_slots(Memo *memo, size_t a, size_t b) {
    const MemoSlot slot = memo->slots[a];
    memo->slots[a] = memo->slots[b];
    memo->slots[b] = slot;
    const uint16_t fingerprint = memo->fingerprints[a];
    memo->fingerprints[a] = memo->fingerprints[b];
    memo->fingerprints[b] = fingerprint;
}

/* Find what is stored for a word, or NULL. It is borrowed. */
static inline PyObject *find_stored(Memo *memo, PyObject *word) {
    if (!memo->fingerprints || !is_memorable(word)) return NULL;
    const uint64_t hash = hash_of(word);
    const size_t first = bucket_of(hash);
    for (size_t slot = first; slot < first + BUCKET_SIZE; slot++) {
        if (memo->fingerprints[slot] != fingerprint_of(hash)) continue;
        if (!are_equal(memo->slots[slot].word, word)) continue;
        if (memo->credit < MAX_CREDIT) memo->credit++;
        /* The word that was used last comes first, where no other word evicts it. */
        if (slot != first) swap_slots(memo, slot, first);
        return memo->slots[first].answer;
    }
    return NULL;
}

/* Make a list of a tuple's items. */
static inline PyObject *list_of(PyObject *tuple) {
    const Py_ssize_t size = PyTuple_GET_SIZE(tuple);
    PyObject *list = PyList_New(size);
    if (!list) return NULL;
    for (Py_ssize_t i = 0; i < size; i++)
        PyList_SET_ITEM(list, i, Py_NewRef(PyTuple_GET_ITEM(tuple, i)));
    return list;
}

PyObject *memo_get(Memo *memo, PyObject *word) {
    /* Making a list may run the collector, and so any code, which might evict what was found. */
    PyObject *answer = Py_XNewRef(find_stored(memo, word));
    if (answer && PyTuple_CheckExact(answer)) Py_SETREF(answer, list_of(answer));
    return answer;
}

/* Note that a word was seen, and tell whether to keep it.
 *
 * In a word list most words come only once, so a word is kept when it comes for the second time.
 * While more words are found than not, the input is running text, and a word is kept at once. */
static bool admit(Memo *memo, uint64_t hash) {
    if (memo->credit) {
        memo->credit--;
        return true;
    }
    uint8_t *sighting = &memo->sightings[sighting_place_of(hash)];
    const bool was_seen = *sighting == sighting_of(hash);
    *sighting = sighting_of(hash);
    return was_seen;
}

/* Tell whether an answer may be kept. An empty list may stand for an error, and so may not. */
static bool is_memorable_answer(PyObject *answer) {
    if (!PyList_CheckExact(answer)) return true;
    return PyList_GET_SIZE(answer) > 0 && PyList_GET_SIZE(answer) <= MAX_MEMO_READINGS;
}

/* Allocate the memo's arrays if it has none. Returns false, and raises nothing, if that fails. */
static bool allocate_slots(Memo *memo) {
    if (!memo->slots) memo->slots = calloc(MEMO_SLOTS, sizeof *memo->slots);
    if (!memo->slots) return false;
    if (!memo->fingerprints) memo->fingerprints = calloc(MEMO_SLOTS, sizeof *memo->fingerprints);
    return memo->fingerprints != NULL;
}

/* Make what is stored for an answer. The caller may change its list, so that becomes a tuple. */
static PyObject *freeze(PyObject *answer) {
    if (!PyList_CheckExact(answer)) return Py_NewRef(answer);
    PyObject *tuple = PyList_AsTuple(answer);
    /* It is in no cycle, and the collector would go through all of the memo again and again. */
    if (tuple) PyObject_GC_UnTrack(tuple);
    return tuple;
}

void memo_put(Memo *memo, PyObject *word, PyObject *answer) {
    if (!is_memorable(word) || !is_memorable_answer(answer)) return;
    const uint64_t hash = hash_of(word);
    if (!admit(memo, hash) || !allocate_slots(memo)) return;
    PyObject *stored = freeze(answer);
    if (!stored) {
        PyErr_Clear();
        return;
    }

    size_t slot = bucket_of(hash);
    const uint16_t occupant = memo->fingerprints[slot];
    if (occupant && occupant != fingerprint_of(hash)) slot++;
    /* Dropping a reference may run any code, so the slot is made whole first. */
    const MemoSlot evicted = memo->slots[slot];
    memo->slots[slot] = (MemoSlot){.word = Py_NewRef(word), .answer = stored};
    memo->fingerprints[slot] = fingerprint_of(hash);
    Py_XDECREF(evicted.word);
    Py_XDECREF(evicted.answer);
}

void free_memo(Memo *memo) {
    if (!memo->slots) return;
    for (size_t slot = 0; slot < MEMO_SLOTS; slot++) {
        Py_XDECREF(memo->slots[slot].word);
        Py_XDECREF(memo->slots[slot].answer);
    }
    free(memo->slots);
    free(memo->fingerprints);
}
