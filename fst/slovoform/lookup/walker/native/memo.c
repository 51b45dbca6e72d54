/* The answers for recent words. Running text repeats itself, so most of it needs no walk. */
#include "walker.h"

/* A word has two slots to choose from. Its mark is the part of its hash that the slots' place is not. */
enum { SLOTS = 1 << 16, WAYS = 2, LONGEST_WORD = 64, MOST_READINGS = 64, MOST_CREDIT = 256 };

static int is_memorable(PyObject *word) { return PyUnicode_CheckExact(word) && PyUnicode_GET_LENGTH(word) <= LONGEST_WORD; }

static inline int is_same(PyObject *a, PyObject *b) {
    return a == b || (PyUnicode_GET_LENGTH(a) == PyUnicode_GET_LENGTH(b) && PyUnicode_KIND(a) == PyUnicode_KIND(b) &&
                      !memcmp(PyUnicode_DATA(a), PyUnicode_DATA(b), (size_t)PyUnicode_GET_LENGTH(a) * PyUnicode_KIND(a)));
}

/* Quicker than Python's own hash. Words that are made to collide only push each other out. */
static inline uint64_t hash_of(PyObject *word) {
    const uint8_t *bytes = PyUnicode_DATA(word);
    size_t size = (size_t)PyUnicode_GET_LENGTH(word) * PyUnicode_KIND(word);
    uint64_t hash = size, part;
    for (; size >= 8; size -= 8, bytes += 8) memcpy(&part, bytes, 8), hash = (hash ^ part) * 0x9E3779B97F4A7C15ull, hash ^= hash >> 29;
    for (part = 0; size; size--) part = part << 8 | *bytes++;
    hash = (hash ^ part) * 0x9E3779B97F4A7C15ull;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15ull;
    return hash ^ hash >> 32;
}

static inline size_t place_of(uint64_t hash) { return hash & (SLOTS - 1) & ~(size_t)(WAYS - 1); }
static inline uint16_t mark_of(uint64_t hash) { return (uint16_t)(hash >> 48) | 1; }

PyObject *recalled(Memo *memo, PyObject *word) {
    if (!memo->marks || !is_memorable(word)) return NULL;
    uint64_t hash = hash_of(word);
    for (size_t first = place_of(hash), at = first; at < first + WAYS; at++) {
        if (memo->marks[at] != mark_of(hash) || !is_same(memo->slots[at].word, word)) continue;
        memo->credit += memo->credit < MOST_CREDIT;
        /* The slot that was used last comes first, and so is the last to be given up. */
        Slot slot = memo->slots[at];
        memo->slots[at] = memo->slots[first], memo->marks[at] = memo->marks[first];
        memo->slots[first] = slot, memo->marks[first] = mark_of(hash);
        return slot.answer;
    }
    return NULL;
}

/* In a list most words come only once, so a word is kept when it comes for the second time. While
 * more words are recalled than not, the input is a text, and a word is kept at once. */
static int is_worth_keeping(Memo *memo, uint64_t hash) {
    if (memo->credit) return memo->credit--, 1;
    uint8_t *sighting = &memo->sightings[hash >> 16 & (SIGHTINGS - 1)], own = (uint8_t)(hash >> 40) | 1;
    int seen = *sighting == own;
    *sighting = own;
    return seen;
}

void remember(Memo *memo, PyObject *word, PyObject *answer) {
    int is_list = PyList_CheckExact(answer);
    if (!is_memorable(word) || (is_list && (!PyList_GET_SIZE(answer) || PyList_GET_SIZE(answer) > MOST_READINGS))) return;
    uint64_t hash = hash_of(word);
    if (!is_worth_keeping(memo, hash)) return;
    if (!memo->slots && !(memo->slots = calloc(SLOTS, sizeof *memo->slots))) return;
    if (!memo->marks && !(memo->marks = calloc(SLOTS, sizeof *memo->marks))) return;
    /* The caller may change its list, so a tuple is kept. */
    PyObject *kept = is_list ? PyList_AsTuple(answer) : Py_NewRef(answer);
    if (!kept) return PyErr_Clear();
    if (is_list) PyObject_GC_UnTrack(kept);
    size_t at = place_of(hash);
    at += memo->marks[at] && memo->marks[at] != mark_of(hash);
    Slot old = memo->slots[at];
    memo->slots[at] = (Slot){Py_NewRef(word), kept}, memo->marks[at] = mark_of(hash);
    Py_XDECREF(old.word);
    Py_XDECREF(old.answer);
}

void forget_all(Memo *memo) {
    for (size_t at = 0; memo->slots && at < SLOTS; at++) {
        Py_XDECREF(memo->slots[at].word);
        Py_XDECREF(memo->slots[at].answer);
    }
    free(memo->slots), free(memo->marks);
}
