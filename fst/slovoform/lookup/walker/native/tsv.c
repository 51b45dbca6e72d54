/* Write results as rows of TSV in UTF-8, as `tsv_rows` in ../results.py does.
 *
 * Each `put_` function writes at `to`, where there is room, and returns where it stopped. */
#include "walker.h"

#define EMPTY_CELL '_'

enum {
    MAX_UTF8_SIZE = 4,         /* The most bytes that a character takes. */
    ROW_OVERHEAD = 64,         /* More than the tabs, empty cells and weight of a row take. */
    DECIMALS = 2,              /* The digits of a weight after the point. */
    TICKS_PER_HUNDREDTH = 100, /* The ticks of the last of those digits. */
};

/* Write a character in UTF-8. A surrogate has no such form, and becomes a question mark. */
static inline char *put_character(char *to, uint32_t code) {
    enum { CONTINUATION = 0x80, SIX_BITS = 0x3F };
    if (code < 0x80) {
        *to++ = (char)code;
    } else if (code < 0x800) {
        *to++ = (char)(0xC0 | (code >> 6));
        *to++ = (char)(CONTINUATION | (code & SIX_BITS));
    } else if (Py_UNICODE_IS_SURROGATE(code)) {
        *to++ = '?';
    } else if (code < 0x10000) {
        *to++ = (char)(0xE0 | (code >> 12));
        *to++ = (char)(CONTINUATION | ((code >> 6) & SIX_BITS));
        *to++ = (char)(CONTINUATION | (code & SIX_BITS));
    } else {
        *to++ = (char)(0xF0 | (code >> 18));
        *to++ = (char)(CONTINUATION | ((code >> 12) & SIX_BITS));
        *to++ = (char)(CONTINUATION | ((code >> 6) & SIX_BITS));
        *to++ = (char)(CONTINUATION | (code & SIX_BITS));
    }
    return to;
}

/* Write a cell with the letters of a span, and its tab. */
static char *put_letters(char *to, const uint32_t *letters, Span span) {
    for (uint32_t i = 0; i < span.length; i++) to = put_character(to, letters[span.at + i]);
    if (!span.length) *to++ = EMPTY_CELL;
    *to++ = '\t';
    return to;
}

/* Write a cell with a Python string, and the character that ends it. */
static char *put_string(char *to, PyObject *string, char separator) {
    const Py_ssize_t length = PyUnicode_GET_LENGTH(string);
    const int kind = PyUnicode_KIND(string);
    const void *data = PyUnicode_DATA(string);
    for (Py_ssize_t i = 0; i < length; i++) to = put_character(to, PyUnicode_READ(kind, data, i));
    *to++ = separator;
    return to;
}

/* Write the content of a bytes object. */
static char *put_bytes(char *to, PyObject *bytes) {
    const size_t size = (size_t)PyBytes_GET_SIZE(bytes);
    memcpy(to, PyBytes_AS_STRING(bytes), size);
    return to + size;
}

/* Write the letters of a text from `start` up to `end`, after a hyphen unless they come first. */
static char *put_morpheme(char *to, const uint32_t *text, uint32_t start, uint32_t end) {
    if (start > 0 && start < end) *to++ = '-';
    for (uint32_t i = start; i < end; i++) to = put_character(to, text[i]);
    return to;
}

/* Write a cell with a result's morphemes, separated by hyphens, and its tab. */
static char *put_morphemes(char *to, const uint32_t *letters, const Result *result) {
    if (result->cuts.length && result->text.length) {
        const uint32_t *text = letters + result->text.at;
        const uint32_t *cuts = letters + result->cuts.at;
        uint32_t start = 0;
        for (uint32_t i = 0; i < result->cuts.length; i += CUT_SIZE) {
            const uint32_t end = cuts[i + CUT_END];
            to = put_morpheme(to, text, start, end);
            start = end;
        }
        to = put_morpheme(to, text, start, result->text.length);
    } else {
        *to++ = EMPTY_CELL;
    }
    *to++ = '\t';
    return to;
}

/* Write a cell with a weight, and its tab. Halves are rounded away from zero. */
static char *put_weight(char *to, int64_t ticks) {
    if (ticks < 0) {
        *to++ = '-';
        ticks = -ticks;
    }
    char digits[24]; /* The lowest first. A 64-bit number has at most 19. */
    int count = 0;
    int64_t rest = (ticks + TICKS_PER_HUNDREDTH / 2) / TICKS_PER_HUNDREDTH;
    while (rest || count <= DECIMALS) {
        digits[count++] = (char)('0' + rest % 10);
        rest /= 10;
    }
    while (count) {
        if (count == DECIMALS) *to++ = '.';
        *to++ = digits[--count];
    }
    *to++ = '\t';
    return to;
}

/* Get the cells for a tag's part of speech and features. They are borrowed. */
static PyObject *cells_of_tag(Walker *self, uint32_t symbol) {
    TagObjects *tag = &self->tags[symbol];
    if (tag->cells) return tag->cells;
    PyObject *cells = PyObject_CallOneArg(self->cells_of, PyTuple_GET_ITEM(self->texts, symbol));
    if (!cells) return NULL;
    bool is_bytes = PyBytes_Size(cells) >= 0;
    /* Another thread may have got them during the call. */
    if (is_bytes && !tag->cells) tag->cells = Py_NewRef(cells);
    Py_DECREF(cells);
    return is_bytes ? tag->cells : NULL;
}

/* Work out a size in bytes that a row cannot exceed. */
static size_t max_row_size(const Result *result, PyObject *typed, PyObject *cells,
                           PyObject *source) {
    size_t characters = (size_t)(PyUnicode_GET_LENGTH(typed) + PyUnicode_GET_LENGTH(source));
    /* The text is written as it is, and again with up to one hyphen for each letter. */
    characters += 3 * (size_t)result->text.length;
    characters += (size_t)result->lemma.length + result->base.length;
    return MAX_UTF8_SIZE * characters + (size_t)PyBytes_GET_SIZE(cells) + ROW_OVERHEAD;
}

/* Append the row of one result. `joined` is its joined tag, or NULL. */
static bool append_row(Walker *self, const uint32_t *letters, const Result *result, PyObject *typed,
                       PyObject *joined, Bytes *rows) {
    PyObject *cells =
        joined ? PyTuple_GET_ITEM(joined, JOINED_CELLS) : cells_of_tag(self, result->tag);
    if (!cells) return false;
    PyObject *source = source_of(self, result);
    const size_t size = max_row_size(result, typed, cells, source);
    if (!RESERVE(*rows, size)) return out_of_memory();

    char *to = rows->items + rows->count;
    to = put_string(to, typed, '\t');
    to = put_letters(to, letters, result->text);
    to = put_letters(to, letters, result->lemma);
    to = put_bytes(to, cells);
    to = put_morphemes(to, letters, result);
    to = put_letters(to, letters, result->base);
    to = put_weight(to, result->weight);
    to = put_string(to, source, '\n');
    rows->count = (size_t)(to - rows->items);
    return true;
}

bool append_rows(Walker *self, Workspace *space, Word *word, PyObject *typed, size_t limit,
                 Bytes *rows) {
    PyObject *joined_tags = NULL;
    if (self->machine.has_spread_tags) {
        joined_tags = join_tags(self, space, word);
        if (!joined_tags) return false;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < word->results.length && i < limit; i++) {
        const Result *result = &space->results.items[word->results.at + i];
        PyObject *joined = joined_tags ? PyList_GET_ITEM(joined_tags, i) : NULL;
        ok = append_row(self, space->letters.items, result, typed, joined, rows);
    }
    Py_XDECREF(joined_tags);
    return ok;
}
