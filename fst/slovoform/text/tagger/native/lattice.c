/* Turn words and their readings into rows of numbers. */
#include "decoder.h"

/* The bits of a word's shape. */
enum {
    HAS_CAPITAL = 1, /* After its first character. */
    HAS_SMALL_LETTER = 2,
    HAS_DIGIT = 4,
    HAS_OTHER = 8,
    STARTS_WITH_CAPITAL = 16,
    OPENS_SENTENCE = 32,
};

/* The fields of a Reading, which is a named tuple. */
enum {
    READING_LEMMA = 1,
    READING_POS = 2,
    READING_FEATURES = 3,
    READING_WEIGHT = 5,
    READING_SOURCE = 6,
    READING_FIELD_COUNT = 8,
};

/* The fields of an EncodedTag, of ../tag_encoding.py. */
enum { TAG_VIEWS, TAG_AGREEING, TAG_SETS_LANDMARKS, TAG_CLEARS_LANDMARKS, TAG_FIELD_COUNT };

/* The longest prefix or suffix that is an attribute. */
enum { AFFIX_LENGTH = 3 };

/* A weight becomes an attribute by the bucket that it falls in. All higher ones share a bucket.
 * There is no record of why the sizes are these, and training does not fit them. A model's weights
 * belong to these buckets, so a change here, and in ../fallback/lattice.py, needs new models. */
enum {
    OFFSET_BUCKET_WIDTH = 1,
    OFFSET_BUCKET_COUNT = 12,
    RARITY_BUCKET_WIDTH = 2,
    RARITY_BUCKET_COUNT = 20,
};

/* The multiplier of the sdbm string hash. */
#define TEXT_MULTIPLIER 65599u

/* Raise TypeError and return false. */
static bool refuse_arguments(void) {
    PyErr_SetString(PyExc_TypeError,
                    "a decoder takes a list of words, and a list of readings for each");
    return false;
}

/* ---- Words ---- */

/* Hash the characters from `start` up to `end`. A start before the text counts as 0. */
static inline uint32_t hash_slice(PyObject *text, Py_ssize_t start, Py_ssize_t end) {
    const int kind = PyUnicode_KIND(text);
    const void *data = PyUnicode_DATA(text);
    uint32_t hash = 1;
    for (Py_ssize_t i = Py_MAX(start, 0); i < end; i++) {
        hash = hash * TEXT_MULTIPLIER + PyUnicode_READ(kind, data, i);
    }
    return hash;
}

static inline uint32_t hash_text(PyObject *text) {
    return hash_slice(text, 0, PyUnicode_GET_LENGTH(text));
}

static inline uint32_t hash_prefix(PyObject *text, Py_ssize_t length) {
    return hash_slice(text, 0, Py_MIN(length, PyUnicode_GET_LENGTH(text)));
}

static inline uint32_t hash_suffix(PyObject *text, Py_ssize_t length) {
    const Py_ssize_t end = PyUnicode_GET_LENGTH(text);
    return hash_slice(text, end - length, end);
}

/* Return the bit of a shape that a character sets. */
static inline uint32_t shape_bit(Py_UCS4 character) {
    if (Py_UNICODE_ISLOWER(character)) {
        return HAS_SMALL_LETTER;
    }
    if (Py_UNICODE_ISUPPER(character)) {
        return HAS_CAPITAL;
    }
    return Py_UNICODE_ISDECIMAL(character) ? HAS_DIGIT : HAS_OTHER;
}

/* Return the bits for the kinds of character that a word has. */
static uint32_t word_shape(PyObject *word) {
    const int kind = PyUnicode_KIND(word);
    const void *data = PyUnicode_DATA(word);
    const Py_ssize_t length = PyUnicode_GET_LENGTH(word);
    if (length == 0) {
        return 0;
    }
    uint32_t shape = shape_bit(PyUnicode_READ(kind, data, 0));
    if (shape == HAS_CAPITAL) {
        shape = STARTS_WITH_CAPITAL;
    }
    for (Py_ssize_t i = 1; i < length; i++) {
        shape |= shape_bit(PyUnicode_READ(kind, data, i));
    }
    return shape;
}

/* Return a new reference to the word in lower case, or NULL with an error set. */
static PyObject *lower_case(PyObject *word, uint32_t shape) {
    if (shape & (HAS_CAPITAL | STARTS_WITH_CAPITAL)) {
        /* Called on the type, since a subclass's own method might return anything. */
        return PyObject_CallMethod((PyObject *)&PyUnicode_Type, "lower", "O", word);
    }
    return Py_NewRef(word);
}

/* Set the attributes from WORD to SHAPE. Returns false with an error set. */
static bool read_word(PyObject *word, int32_t token, uint32_t *attributes) {
    if (!PyUnicode_Check(word)) {
        return refuse_arguments();
    }
    uint32_t shape = word_shape(word);
    if (token == 0) {
        shape |= OPENS_SENTENCE;
    }
    PyObject *lowered = lower_case(word, shape);
    if (!lowered) {
        return false;
    }
    attributes[WORD] = hash_text(lowered);
    attributes[END1] = hash_suffix(lowered, 1);
    attributes[END2] = hash_suffix(lowered, 2);
    attributes[END3] = hash_suffix(lowered, AFFIX_LENGTH);
    attributes[START] = hash_prefix(lowered, AFFIX_LENGTH);
    attributes[SHAPE] = shape;
    Py_DECREF(lowered);
    return true;
}

/* ---- Tags ---- */

/* Read an item of a tuple as a number. On failure an error is set, for the caller to check. */
static uint32_t number_at(PyObject *tuple, Py_ssize_t index) {
    return (uint32_t)PyLong_AsUnsignedLong(PyTuple_GET_ITEM(tuple, index));
}

static bool is_tuple_of_size(PyObject *object, Py_ssize_t size) {
    return PyTuple_Check(object) && PyTuple_GET_SIZE(object) == size;
}

/* Copy the numbers of an EncodedTag. Returns false with an error set. */
static bool read_encoded_tag(const Decoder *decoder, PyObject *encoded, CachedTag *tag) {
    if (!is_tuple_of_size(encoded, TAG_FIELD_COUNT) ||
        !is_tuple_of_size(PyTuple_GET_ITEM(encoded, TAG_VIEWS), decoder->view_count)) {
        PyErr_SetString(PyExc_TypeError, "an encoded tag does not fit the decoder's tables");
        return false;
    }
    PyObject *views = PyTuple_GET_ITEM(encoded, TAG_VIEWS);
    for (int i = 0; i < decoder->view_count; i++) {
        tag->views[i] = number_at(views, i);
    }
    tag->summary.agreeing = number_at(encoded, TAG_AGREEING);
    tag->summary.sets_landmarks = number_at(encoded, TAG_SETS_LANDMARKS);
    tag->summary.clears_landmarks = number_at(encoded, TAG_CLEARS_LANDMARKS);
    tag->summary.state = mix(tag->views[0], tag->summary.agreeing);
    return !PyErr_Occurred();
}

/* Have Python encode a tag, and put it in a slot of the cache. Returns false with an error set. */
static bool cache_tag(Decoder *decoder, PyObject *pos, PyObject *features, CachedTag *slot) {
    PyObject *encoded = PyObject_CallFunctionObjArgs(decoder->encode_tag, pos, features, NULL);
    if (!encoded) {
        return false;
    }
    CachedTag tag = {.pos = pos, .features = features};
    const bool is_read = read_encoded_tag(decoder, encoded, &tag);
    Py_DECREF(encoded);
    if (!is_read) {
        return false;
    }
    /* Releasing an object can run Python code, so the slot is made whole before that. */
    PyObject *evicted_pos = slot->pos;
    PyObject *evicted_features = slot->features;
    Py_INCREF(pos);
    Py_INCREF(features);
    *slot = tag;
    Py_XDECREF(evicted_pos);
    Py_XDECREF(evicted_features);
    return true;
}

/* Return the numbers of a tag, or NULL with an error set.
 *
 * Lookup gives the same objects for a tag every time, so the cache knows them by address. */
static const CachedTag *find_tag(Decoder *decoder, PyObject *pos, PyObject *features) {
    /* Objects are aligned to 16 bytes, so the low four bits of an address say nothing. */
    const uint32_t hash = (uint32_t)((uintptr_t)features >> 4) * GOLDEN_MULTIPLIER;
    CachedTag *slot = &decoder->tag_cache[hash >> (32 - TAG_CACHE_BITS)];
    if (slot->features == features && slot->pos == pos) {
        return slot;
    }
    return cache_tag(decoder, pos, features, slot) ? slot : NULL;
}

/* ---- Readings ---- */

/* Return the bucket of a value: 0 unless it is positive, and `count + 1` past the last one. */
static inline uint32_t bucket_of(double value, double width, uint32_t count) {
    if (value > 0) {
        return value < width * count ? 1 + (uint32_t)(value / width) : count + 1;
    }
    return 0;
}

/* Tell whether an object is a Reading, as far as the fields that are read here go. */
static inline bool is_reading(PyObject *object) {
    return is_tuple_of_size(object, READING_FIELD_COUNT) &&
           PyUnicode_Check(PyTuple_GET_ITEM(object, READING_LEMMA)) &&
           PyUnicode_Check(PyTuple_GET_ITEM(object, READING_SOURCE)) &&
           PyFloat_Check(PyTuple_GET_ITEM(object, READING_WEIGHT));
}

/* Set what each row takes from its own reading. Returns false with an error set. */
static bool read_readings(Decoder *decoder, PyObject *readings, Row *rows, int count) {
    PyObject *previous_lemma = NULL;
    uint32_t lemma_hash = 0;
    uint32_t lemma_end_hash = 0;
    double first_weight = 0;
    for (int i = 0; i < count; i++) {
        PyObject *reading = PyTuple_GET_ITEM(readings, i);
        if (!is_reading(reading)) {
            return refuse_arguments();
        }
        const CachedTag *tag = find_tag(decoder, PyTuple_GET_ITEM(reading, READING_POS),
                                        PyTuple_GET_ITEM(reading, READING_FEATURES));
        if (!tag) {
            return false;
        }
        uint32_t *attributes = rows[i].attributes;
        memcpy(attributes + FIRST_VIEW, tag->views, sizeof tag->views);
        rows[i].tag = tag->summary;

        /* The readings of one lemma mostly come together, and share the object. */
        PyObject *lemma = PyTuple_GET_ITEM(reading, READING_LEMMA);
        if (lemma != previous_lemma) {
            lemma_hash = hash_text(lemma);
            lemma_end_hash = hash_suffix(lemma, AFFIX_LENGTH);
            previous_lemma = lemma;
        }
        attributes[LEMMA] = lemma_hash;
        attributes[LEMMA_END] = lemma_end_hash;

        const double weight = PyFloat_AS_DOUBLE(PyTuple_GET_ITEM(reading, READING_WEIGHT));
        if (i == 0) {
            first_weight = weight;
        }
        const double offset = weight - first_weight;
        attributes[WEIGHT_OFFSET] = bucket_of(offset, OFFSET_BUCKET_WIDTH, OFFSET_BUCKET_COUNT);
        attributes[RARITY] = bucket_of(weight, RARITY_BUCKET_WIDTH, RARITY_BUCKET_COUNT);
        /* The first letter tells the sources apart. */
        attributes[SOURCE] = hash_prefix(PyTuple_GET_ITEM(reading, READING_SOURCE), 1);
    }
    return true;
}

/* Hash the set of values that the rows have for an attribute, by summing each of them once. */
static inline uint32_t hash_value_set(const Row *rows, int count, int attribute) {
    uint32_t sum = 0;
    for (const Row *row = rows; row < rows + count; row++) {
        const uint32_t value = row->attributes[attribute];
        const Row *first_with_value = rows;
        while (first_with_value->attributes[attribute] != value) {
            first_with_value++;
        }
        if (first_with_value == row) {
            sum += value;
        }
    }
    return sum;
}

/* Fill the rows of one token. Returns false with an error set. */
static bool read_token(Decoder *decoder, PyObject *word, PyObject *readings, int32_t token,
                       Lattice *lattice) {
    Row *rows = lattice->rows + lattice->first_rows[token];
    const int count = count_readings(lattice, token);
    uint32_t shared[TOKEN_ATTRIBUTE_COUNT];
    if (!read_word(word, token, shared) || !read_readings(decoder, readings, rows, count)) {
        return false;
    }
    shared[KINDS] = hash_value_set(rows, count, FIRST_VIEW);
    shared[CASES] = hash_value_set(rows, count, FIRST_VIEW + 1);
    for (int i = 0; i < count; i++) {
        memcpy(rows[i].attributes, shared, sizeof shared);
        rows[i].token = token;
    }
    return true;
}

/* ---- The sentence ---- */

/* Find the landmarks ahead of each token, from right to left. The last token has none. */
static void find_landmarks_ahead(const Decoder *decoder, Lattice *lattice) {
    const int count = decoder->ahead_count;
    for (int32_t token = lattice->token_count - 2; token >= 0; token--) {
        const int32_t next_row = lattice->first_rows[token + 1];
        const TagSummary *next_tag = &lattice->rows[next_row].tag;
        /* The bits of the landmarks ahead follow those of the landmarks behind. */
        const uint32_t sets = next_tag->sets_landmarks >> decoder->behind_count;
        const uint32_t clears = next_tag->clears_landmarks >> decoder->behind_count;
        int32_t *landmarks = lattice->landmarks_ahead + (size_t)token * count;
        const int32_t *landmarks_of_next = landmarks + count;
        for (int i = 0; i < count; i++) {
            landmarks[i] = landmark_after(landmarks_of_next[i], i, next_row, sets, clears);
        }
    }
}

/* Allocate the lattice's arrays, and number its rows. Returns false with an error set. */
static bool allocate_lattice(const Decoder *decoder, PyObject *readings, Lattice *lattice) {
    const int32_t token_count = (int32_t)PyTuple_GET_SIZE(readings);
    lattice->token_count = token_count;
    lattice->first_rows = malloc(((size_t)token_count + 1) * sizeof(int32_t));
    /* Zeroed, which is BLANK_ROW. It has a spare item, since a request for none may give NULL. */
    const size_t landmark_count = (size_t)token_count * decoder->ahead_count;
    lattice->landmarks_ahead = calloc(landmark_count + 1, sizeof(int32_t));
    if (!lattice->first_rows || !lattice->landmarks_ahead) {
        PyErr_NoMemory();
        return false;
    }
    int32_t row_count = FIRST_REAL_ROW;
    for (int32_t token = 0; token < token_count; token++) {
        const Py_ssize_t offered = PyTuple_GET_SIZE(PyTuple_GET_ITEM(readings, token));
        if (offered == 0) {
            return refuse_arguments();
        }
        lattice->first_rows[token] = row_count;
        row_count += (int32_t)Py_MIN(offered, MAX_READINGS);
    }
    lattice->first_rows[token_count] = row_count;
    lattice->rows = malloc((size_t)row_count * sizeof(Row));
    if (!lattice->rows) {
        PyErr_NoMemory();
        return false;
    }
    return true;
}

/* Fill the lattice from a tuple of words and a tuple of tuples of readings. */
static bool fill_lattice(Decoder *decoder, PyObject *words, PyObject *readings, Lattice *lattice) {
    /* With more tokens than this, the number of a row could overflow. */
    const Py_ssize_t max_tokens = INT32_MAX / MAX_READINGS - 1;
    const Py_ssize_t token_count = PyTuple_GET_SIZE(words);
    if (token_count != PyTuple_GET_SIZE(readings) || token_count > max_tokens) {
        return refuse_arguments();
    }
    if (!allocate_lattice(decoder, readings, lattice)) {
        return false;
    }
    lattice->rows[BLANK_ROW] = (Row){.token = NO_TOKEN};
    for (int32_t token = 0; token < token_count; token++) {
        PyObject *word = PyTuple_GET_ITEM(words, token);
        if (!read_token(decoder, word, PyTuple_GET_ITEM(readings, token), token, lattice)) {
            return false;
        }
    }
    find_landmarks_ahead(decoder, lattice);
    return true;
}

/* Copy a sequence of sequences as a tuple of tuples. Returns NULL with an error set. */
static PyObject *copy_as_tuples(PyObject *sequences) {
    PyObject *list = PySequence_List(sequences);
    if (!list) {
        return NULL;
    }
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        PyObject *inner = PySequence_Tuple(PyList_GET_ITEM(list, i));
        /* PyList_SetItem takes over the reference, even if it fails. */
        if (!inner || PyList_SetItem(list, i, inner) < 0) {
            Py_DECREF(list);
            return NULL;
        }
    }
    PyObject *tuples = PyList_AsTuple(list);
    Py_DECREF(list);
    return tuples;
}

bool read_lattice(Decoder *decoder, PyObject *words, PyObject *readings, Lattice *lattice) {
    /* Encoding a tag runs Python code, which could change a list while it is being read. */
    PyObject *word_tuple = PySequence_Tuple(words);
    if (!word_tuple) {
        return false;
    }
    PyObject *reading_tuples = copy_as_tuples(readings);
    if (!reading_tuples) {
        Py_DECREF(word_tuple);
        return false;
    }
    const bool is_filled = fill_lattice(decoder, word_tuple, reading_tuples, lattice);
    Py_DECREF(word_tuple);
    Py_DECREF(reading_tuples);
    return is_filled;
}

void free_lattice(Lattice *lattice) {
    free(lattice->rows);
    free(lattice->first_rows);
    free(lattice->landmarks_ahead);
}
