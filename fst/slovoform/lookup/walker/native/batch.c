/* Answer for many words in one call.
 *
 * The words are taken a chunk at a time. A chunk is folded with the GIL, searched without it, and
 * then turned into Python objects. */
#include "walker.h"

enum {
    CHUNK_SIZE = 1024,     /* Few enough for their results to stay in the processor's cache. */
    MIN_WORDS_NO_GIL = 64, /* For fewer words, getting the GIL back may cost more than it gains. */
};

/* The state of one call. */
typedef struct {
    BatchCall call;                /* What is asked. */
    Workspace *space;              /* Where the chunk is searched. */
    PyObject *inputs;              /* A tuple of all the words. */
    PyObject *answers;             /* A list with the answer for each, or None until it has one. */
    Bytes rows;                    /* For TSV_ROWS, the answers so far. */
    Py_ssize_t next_input;         /* The first of the inputs that no chunk has taken. */
    size_t count;                  /* How many words the chunk has. */
    Word words[CHUNK_SIZE];        /* Those words, folded. */
    Py_ssize_t places[CHUNK_SIZE]; /* The place of each among the inputs. */
} Batch;

/* Take the next input: answer it from the memo, or else add it to the chunk. */
static bool take_input(Walker *self, Batch *batch) {
    const Py_ssize_t place = batch->next_input++;
    /* After a chunk was cut short, some inputs come for a second time. */
    if (PyList_GET_ITEM(batch->answers, place) != Py_None) return true;

    PyObject *typed = PyTuple_GET_ITEM(batch->inputs, place);
    if (batch->call.memo) {
        PyObject *answer = memo_get(batch->call.memo, typed);
        if (answer) return PyList_SetItem(batch->answers, place, answer) == 0;
        if (PyErr_Occurred()) return false;
    }
    if (!fold_word(&self->machine, batch->space, typed, &batch->words[batch->count])) return false;
    batch->places[batch->count++] = place;
    return true;
}

/* Tell whether some inputs are still to be taken. */
static bool has_inputs_left(const Batch *batch) {
    return batch->next_input < PyTuple_GET_SIZE(batch->inputs);
}

/* Start a new chunk, with the next words that the memo does not have. */
static bool fill_chunk(Walker *self, Batch *batch) {
    clear_workspace(batch->space);
    batch->count = 0;
    while (has_inputs_left(batch) && batch->count < CHUNK_SIZE) {
        if (!take_input(self, batch)) return false;
    }
    return true;
}

/* Look up the words of the chunk. If their results grow too large, the chunk is cut short. */
static void search_chunk(const Machine *machine, Batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        /* A word whose search fails has no result, and so goes to the fallback. */
        look_up(machine, &batch->call.request, batch->space, &batch->words[i]);
        if (batch->space->letters.count > MAX_KEPT_LETTERS) {
            batch->count = i + 1;
            batch->next_input = batch->places[i] + 1;
        }
    }
}

/* Append the content of a bytes object. */
static bool append_bytes(Bytes *rows, PyObject *bytes) {
    char *data;
    Py_ssize_t size;
    if (PyBytes_AsStringAndSize(bytes, &data, &size) < 0) return false;
    /* The one more keeps `items` from being NULL. */
    if (!RESERVE(*rows, (size_t)size + 1)) return out_of_memory();
    memcpy(rows->items + rows->count, data, (size_t)size);
    rows->count += (size_t)size;
    return true;
}

/* Append the rows of a word that was searched, or those that the fallback gives for it. */
static bool deliver_rows(Walker *self, Batch *batch, Word *word, PyObject *typed) {
    if (word->results.length)
        return append_rows(self, batch->space, word, typed, batch->call.row_limit, &batch->rows);
    PyObject *bytes = PyObject_CallOneArg(batch->call.fallback, typed);
    if (!bytes) return false;
    bool ok = append_bytes(&batch->rows, bytes);
    Py_DECREF(bytes);
    return ok;
}

/* Make the readings or the lemma of a word that was searched, or ask the fallback for them. */
static PyObject *make_answer(Walker *self, Batch *batch, Word *word, PyObject *typed) {
    if (!word->results.length) return PyObject_CallOneArg(batch->call.fallback, typed);
    if (batch->call.kind == LEMMAS) return make_lemma(batch->space, word, typed);
    return make_readings(self, batch->space, word, typed);
}

/* Record the answer for one word of the chunk. */
static bool deliver(Walker *self, Batch *batch, size_t number) {
    Word *word = &batch->words[number];
    const Py_ssize_t place = batch->places[number];
    PyObject *typed = PyTuple_GET_ITEM(batch->inputs, place);
    if (batch->call.kind == TSV_ROWS) return deliver_rows(self, batch, word, typed);

    PyObject *answer = make_answer(self, batch, word, typed);
    if (!answer) return false;
    if (batch->call.memo) memo_put(batch->call.memo, typed, answer);
    return PyList_SetItem(batch->answers, place, answer) == 0;
}

/* Answer for the next chunk of words. */
static bool answer_chunk(Walker *self, Batch *batch) {
    if (!fill_chunk(self, batch) || !check_guard(self)) return false;
    PyThreadState *thread = batch->count >= MIN_WORDS_NO_GIL ? PyEval_SaveThread() : NULL;
    search_chunk(&self->machine, batch);
    if (thread) PyEval_RestoreThread(thread);
    for (size_t i = 0; i < batch->count; i++) {
        if (!deliver(self, batch, i)) return false;
    }
    /* Let Ctrl-C end a long batch. */
    return PyErr_CheckSignals() == 0;
}

/* Make a list in which every item is None. */
static PyObject *list_of_nones(Py_ssize_t size) {
    PyObject *list = PyList_New(size);
    if (!list) return NULL;
    for (Py_ssize_t i = 0; i < size; i++) PyList_SET_ITEM(list, i, Py_NewRef(Py_None));
    return list;
}

/* Answer for all the words. The caller frees what this puts into the batch. */
static PyObject *run_batch(Walker *self, Batch *batch, PyObject *words) {
    /* The fallback might change a list of words while it is being read. */
    batch->inputs = PySequence_Tuple(words);
    if (!batch->inputs) return NULL;
    batch->answers = list_of_nones(PyTuple_GET_SIZE(batch->inputs));
    if (!batch->answers) return NULL;
    batch->space = acquire_workspace(self);
    if (!batch->space) return NULL;

    while (has_inputs_left(batch)) {
        if (!answer_chunk(self, batch)) return NULL;
    }
    if (batch->call.kind == TSV_ROWS)
        return PyBytes_FromStringAndSize(batch->rows.items, (Py_ssize_t)batch->rows.count);
    return Py_NewRef(batch->answers);
}

PyObject *answer_batch(Walker *self, const BatchCall *call, PyObject *words) {
    /* It is too large for a thread's stack, and too large to clear for a short sentence. */
    Batch *batch = malloc(sizeof *batch);
    if (!batch) return PyErr_NoMemory();
    batch->call = *call;
    batch->space = NULL;
    batch->inputs = NULL;
    batch->answers = NULL;
    batch->rows = (Bytes){0};
    batch->next_input = 0;

    PyObject *answer = run_batch(self, batch, words);

    if (batch->space) release_workspace(self, batch->space);
    Py_XDECREF(batch->inputs);
    Py_XDECREF(batch->answers);
    free(batch->rows.items);
    free(batch);
    return answer;
}
