/* The module `slovoform.lookup._native`. ../walker.py states its interface. */
#include "walker.h"
#include "scan.h"

enum { CHUNK = 1024, WORTH_RELEASING = 64, KEPT_LETTERS = 1 << 20 };
typedef enum { READINGS, LEMMAS, ROWS } Answer;

static void free_workspace(Workspace *space) {
    if (!space) return;
    free(space->typed.items), free(space->letters.items), free(space->results.items);
    free(space->lemma.items), free(space->base.items);
    free(space->spare.items), free(space->choices.items), free(space);
}

static Workspace *take_workspace(Walker *self) {
    Workspace *space = self->spare ? self->spare : calloc(1, sizeof *space + self->machine.flag_features * sizeof(int32_t));
    self->spare = NULL;
    if (!space) PyErr_NoMemory();
    return space;
}

static void empty(Workspace *space) {
    space->typed.count = space->letters.count = space->results.count = 0;
}

static void put_back(Walker *self, Workspace *space) {
    empty(space);
    if (self->spare || space->letters.room > KEPT_LETTERS) free_workspace(space);
    else self->spare = space;
}

/* A mapped file that was overwritten holds another machine, or is too short to be read at all. */
static int is_unchanged(Walker *self) {
    if (!memcmp(self->guard.buf, &self->stamp, sizeof self->stamp)) return 1;
    Py_XDECREF(PyObject_CallOneArg(self->fail, Py_True));
    return 0;
}

/* Every method starts with the same three arguments: what to look up, `allowed` and `flags`. */
static int read_request(Walker *self, PyObject *const *args, Py_ssize_t count, Py_ssize_t wanted, Request *request) {
    if (count != wanted || (args[1] != Py_None && !(PyBytes_Check(args[1]) &&
        PyBytes_GET_SIZE(args[1]) == self->machine.symbol_count))) {
        PyErr_SetString(PyExc_TypeError, "wrong arguments for the walker");
        return 0;
    }
    request->allowed = args[1] == Py_None ? NULL : (const uint8_t *)PyBytes_AS_STRING(args[1]);
    long flags = PyLong_AsLong(args[2]);
    /* Across tiers a lighter path may give way to the same reading from an earlier tier. */
    request->flags = flags & EVERY_TIER ? flags : flags | request->flags;
    return (flags != -1 || !PyErr_Occurred()) && is_unchanged(self);
}

static PyObject *answer_for(Walker *self, const Request *request, PyObject *typed, Answer kind) {
    Workspace *space = take_workspace(self);
    Word word;
    PyObject *answer = NULL;
    if (!space) return NULL;
    if (fold(&self->machine, space, typed, &word)) {
        Status status = look_up(&self->machine, request, space, &word);
        if (status == NO_MEMORY) PyErr_NoMemory();
        else if (status) answer = PyObject_CallOneArg(self->fail, status == DAMAGED ? Py_True : Py_False);
        else if (kind == READINGS) answer = as_readings(self, space, &word, typed);
        else answer = word.results.length ? as_lemma(space, &word, typed) : Py_NewRef(Py_None);
    }
    put_back(self, space);
    return answer;
}

static PyObject *one(Walker *self, PyObject *const *args, Py_ssize_t count, int generating, Answer kind) {
    Request request = {generating, NULL, kind == LEMMAS ? BEST_ONLY : 0};
    return read_request(self, args, count, 3, &request) ? answer_for(self, &request, args[0], kind) : NULL;
}

static Memo *memo_for(Walker *self, const Request *request, Answer kind) {
    return !(request->flags & REMEMBERED) || kind == ROWS ? NULL : kind == LEMMAS ? &self->lemmas : &self->readings;
}

/* A new reference, or NULL: with an error, or for a word that is not remembered. */
static PyObject *from_memo(Memo *memo, PyObject *word) {
    PyObject *kept = memo ? recalled(memo, word) : NULL;
    if (!kept || !PyTuple_CheckExact(kept)) return Py_XNewRef(kept);
    Py_INCREF(kept); /* Making a list may run the collector, and so any code. */
    PyObject *list = PyList_New(PyTuple_GET_SIZE(kept));
    for (Py_ssize_t i = 0; list && i < PyTuple_GET_SIZE(kept); i++) PyList_SET_ITEM(list, i, Py_NewRef(PyTuple_GET_ITEM(kept, i)));
    Py_DECREF(kept);
    return list;
}

static PyObject *one_or_fallback(Walker *self, PyObject *const *args, Py_ssize_t count) {
    Request request = {0, NULL, 0};
    if (!read_request(self, args, count, 4, &request)) return NULL;
    Memo *memo = memo_for(self, &request, READINGS);
    PyObject *answer = from_memo(memo, args[0]);
    if (answer || PyErr_Occurred()) return answer;
    answer = answer_for(self, &request, args[0], READINGS);
    if (answer && PyList_CheckExact(answer) && !PyList_GET_SIZE(answer)) Py_SETREF(answer, PyObject_CallOneArg(args[3], args[0]));
    if (answer && memo) remember(memo, args[0], answer);
    return answer;
}

static int add_bytes(Bytes *rows, PyObject *bytes) {
    char *data;
    Py_ssize_t size;
    int done = bytes && PyBytes_AsStringAndSize(bytes, &data, &size) == 0;
    if (done && !(done = RESERVE(*rows, (size_t)size + 1))) PyErr_NoMemory();
    if (done) memcpy(rows->items + rows->count, data, (size_t)size), rows->count += (size_t)size;
    Py_XDECREF(bytes);
    return done;
}

/* A call for many words, and the chunk of them that is being walked. */
typedef struct {
    Request request;
    Answer kind;
    Memo *memo;
    PyObject *typed, *answers, *fallback;
    size_t limit, count;
    Bytes rows;
    Py_ssize_t places[CHUNK];
    Word words[CHUNK];
} Batch;

/* Fill the chunk from this place on, with the words that are not remembered. Returns where it stopped, or -1. */
static Py_ssize_t gather(Walker *self, Batch *batch, Workspace *space, Py_ssize_t place) {
    empty(space);
    for (batch->count = 0; place < PyTuple_GET_SIZE(batch->typed) && batch->count < CHUNK; place++) {
        PyObject *word = PyTuple_GET_ITEM(batch->typed, place);
        if (PyList_GET_ITEM(batch->answers, place) != Py_None) continue;
        PyObject *answer = from_memo(batch->memo, word);
        if (answer) {
            PyList_SetItem(batch->answers, place, answer);
            continue;
        }
        if (PyErr_Occurred() || !fold(&self->machine, space, word, &batch->words[batch->count])) return -1;
        batch->places[batch->count++] = place;
    }
    return place;
}

/* A word that has no result here, for whatever cause, goes to the fallback. */
static int deliver(Walker *self, Batch *batch, Workspace *space, size_t number) {
    Word *found = &batch->words[number];
    PyObject *word = PyTuple_GET_ITEM(batch->typed, batch->places[number]), *answer;
    if (batch->kind == ROWS)
        return found->results.length ? add_rows(self, space, found, word, batch->limit, &batch->rows)
                                     : add_bytes(&batch->rows, PyObject_CallOneArg(batch->fallback, word));
    if (!found->results.length) answer = PyObject_CallOneArg(batch->fallback, word);
    else answer = batch->kind == LEMMAS ? as_lemma(space, found, word) : as_readings(self, space, found, word);
    if (answer && batch->memo) remember(batch->memo, word, answer);
    return answer && PyList_SetItem(batch->answers, batch->places[number], answer) == 0;
}

static int run_batch(Walker *self, Batch *batch, Workspace *space) {
    for (Py_ssize_t place = 0; place < PyTuple_GET_SIZE(batch->typed);) {
        if ((place = gather(self, batch, space, place)) < 0 || !is_unchanged(self)) return 0;
        PyThreadState *released = batch->count < WORTH_RELEASING ? NULL : PyEval_SaveThread();
        for (size_t i = 0; i < batch->count; i++) {
            look_up(&self->machine, &batch->request, space, &batch->words[i]);
            if (space->letters.count > KEPT_LETTERS) batch->count = i + 1, place = batch->places[i] + 1;
        }
        if (released) PyEval_RestoreThread(released);
        for (size_t i = 0; i < batch->count; i++)
            if (!deliver(self, batch, space, i)) return 0;
        if (PyErr_CheckSignals() < 0) return 0;
    }
    return 1;
}

static PyObject *many(Walker *self, PyObject *const *args, Py_ssize_t count, Answer kind) {
    Request request = {0, NULL, kind == LEMMAS ? BEST_ONLY : 0};
    if (!read_request(self, args, count, kind == ROWS ? 5 : 4, &request)) return NULL;
    size_t limit = kind == ROWS ? PyLong_AsSize_t(args[4]) : 0;
    PyObject *typed = PyErr_Occurred() ? NULL : PySequence_Tuple(args[0]);
    if (!typed) return NULL;
    PyObject *answers = PyList_New(PyTuple_GET_SIZE(typed));
    for (Py_ssize_t i = 0; answers && i < PyTuple_GET_SIZE(typed); i++) PyList_SET_ITEM(answers, i, Py_NewRef(Py_None));
    Workspace *space = take_workspace(self);
    Batch *batch = malloc(sizeof *batch);
    if (batch) {
        batch->request = request, batch->kind = kind, batch->memo = memo_for(self, &request, kind);
        batch->typed = typed, batch->answers = answers, batch->fallback = args[3];
        batch->limit = limit, batch->rows = (Bytes){0};
    }
    if (!(answers && space && (batch || PyErr_NoMemory()) && run_batch(self, batch, space))) Py_CLEAR(answers);
    else if (kind == ROWS) Py_SETREF(answers, PyBytes_FromStringAndSize(batch->rows.items, (Py_ssize_t)batch->rows.count));
    if (space) put_back(self, space);
    if (batch) free(batch->rows.items), free(batch);
    Py_DECREF(typed);
    return answers;
}

#define METHOD(name, call) \
    static PyObject *name(PyObject *object, PyObject *const *args, Py_ssize_t count) { \
        Walker *self = (Walker *)object; \
        return call; \
    }
METHOD(analyze, one(self, args, count, 0, READINGS))
METHOD(analyze_or, one_or_fallback(self, args, count))
METHOD(generate, one(self, args, count, 1, READINGS))
METHOD(lemma, one(self, args, count, 0, LEMMAS))
METHOD(analyze_many, many(self, args, count, READINGS))
METHOD(lemmas, many(self, args, count, LEMMAS))
METHOD(rows, many(self, args, count, ROWS))

#define ENTRY(name) {#name, (PyCFunction)(void (*)(void))name, METH_FASTCALL, NULL}
static PyMethodDef methods[] = {
    ENTRY(analyze), ENTRY(analyze_or), ENTRY(generate), ENTRY(lemma),
    ENTRY(analyze_many), ENTRY(lemmas), ENTRY(rows), {0},
};

static PyObject *new_walker(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *tables, *self;
    if (!PyArg_ParseTuple(args, "O!", &PyTuple_Type, &tables) || !(self = type->tp_alloc(type, 0))) return NULL;
    if (!read_tables((Walker *)self, tables)) Py_CLEAR(self);
    return self;
}

static void free_walker(PyObject *object) {
    Walker *self = (Walker *)object;
    for (uint32_t i = 0; i < self->machine.symbol_count; i++) {
        Py_XDECREF(self->tags[i].pos);
        Py_XDECREF(self->tags[i].features);
        Py_XDECREF(self->tags[i].cells);
    }
    for (int i = 0; i < JOININGS; i++) {
        Py_XDECREF(self->joinings[i].symbols);
        Py_XDECREF(self->joinings[i].tag);
    }
    for (int i = 0; i < MAX_TIERS; i++) Py_XDECREF(self->sources[i]);
    PyBuffer_Release(&self->image), PyBuffer_Release(&self->guard);
    forget_all(&self->readings), forget_all(&self->lemmas);
    Py_XDECREF(self->rule_source);
    Py_XDECREF(self->tables);
    free(self->tags), free(self->machine.symbols), free(self->machine.symbol_letters);
    free(self->machine.image.pairs), free(self->machine.image.weights), free(self->machine.positions[0]);
    free(self->machine.positions[1]);
    free(self->machine.characters), free_workspace(self->spare);
    Py_TYPE(object)->tp_free(object);
}

static PyTypeObject walker_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "slovoform.lookup._native.NativeWalker",
    .tp_basicsize = sizeof(Walker),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = new_walker,
    .tp_dealloc = free_walker,
    .tp_methods = methods,
};

/* Tell whether analysis scans with AVX2 here, or with the portable code. */
static PyObject *uses_avx2(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
#ifdef WIDE
    return PyBool_FromLong(HAS_WIDE_SCANS());
#else
    Py_RETURN_FALSE;
#endif
}

static PyMethodDef functions[] = {{"uses_avx2", uses_avx2, METH_NOARGS, NULL}, {0}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &walker_type) < 0) Py_CLEAR(module);
    return module;
}
