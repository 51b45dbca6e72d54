/* The module `slovoform.lookup._native`. ../walker.py states its interface. */
#include "walker.h"

enum { CHUNK = 1024, WORTH_RELEASING = 64, KEPT_LETTERS = 1 << 20 };
typedef enum { READINGS, LEMMAS, ROWS } Shape;

static void free_workspace(Workspace *space) {
    if (!space) return;
    free(space->typed.items), free(space->letters.items), free(space->results.items);
    free(space->spare.items), free(space->choices.items), free(space);
}

static Workspace *take_workspace(Walker *self) {
    Workspace *space = self->spare ? self->spare : calloc(1, sizeof *space);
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
    return flags != -1 || !PyErr_Occurred();
}

static PyObject *one(Walker *self, PyObject *const *args, Py_ssize_t count, int generating, Shape shape) {
    Request request = {generating, NULL, shape == LEMMAS ? BEST_ONLY : 0};
    Workspace *space;
    Word word;
    PyObject *answer = NULL;
    if (!read_request(self, args, count, 3, &request) || !(space = take_workspace(self))) return NULL;
    if (fold(&self->machine, space, args[0], &word)) {
        Status status = look_up(&self->machine, &request, space, &word);
        if (status == NO_MEMORY) PyErr_NoMemory();
        else if (status) answer = PyObject_CallOneArg(self->fail, status == DAMAGED ? Py_True : Py_False);
        else if (shape == READINGS) answer = as_readings(self, space, &word, args[0]);
        else answer = word.results.length ? as_lemma(space, &word, args[0]) : Py_NewRef(Py_None);
    }
    put_back(self, space);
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

/* A word that has no result here, for whatever cause, goes to the fallback. */
static PyObject *many(Walker *self, PyObject *const *args, Py_ssize_t count, Shape shape) {
    Request request = {0, NULL, shape == LEMMAS ? BEST_ONLY : 0};
    if (!read_request(self, args, count, shape == ROWS ? 5 : 4, &request)) return NULL;
    size_t limit = shape == ROWS ? PyLong_AsSize_t(args[4]) : 0;
    PyObject *typed = PyErr_Occurred() ? NULL : PySequence_Tuple(args[0]), *fallback = args[3];
    if (!typed) return NULL;
    Py_ssize_t total = PyTuple_GET_SIZE(typed);
    PyObject *answers = PyList_New(0);
    Workspace *space = take_workspace(self);
    Word *words = malloc(CHUNK * sizeof *words);
    Bytes rows = {0};
    int ok = answers && space && (words || PyErr_NoMemory());

    for (Py_ssize_t start = 0, size; ok && start < total; start += size) {
        size = total - start < CHUNK ? total - start : CHUNK;
        empty(space);
        for (Py_ssize_t i = 0; ok && i < size; i++)
            ok = fold(&self->machine, space, PyTuple_GET_ITEM(typed, start + i), &words[i]);
        if (!ok) break;
        PyThreadState *released = size < WORTH_RELEASING ? NULL : PyEval_SaveThread();
        for (Py_ssize_t i = 0; i < size; i++) {
            look_up(&self->machine, &request, space, &words[i]);
            if (space->letters.count > KEPT_LETTERS) size = i + 1;
        }
        if (released) PyEval_RestoreThread(released);
        for (Py_ssize_t i = 0; ok && i < size; i++) {
            PyObject *word = PyTuple_GET_ITEM(typed, start + i), *answer;
            if (shape == ROWS) {
                ok = words[i].results.length ? add_rows(self, space, &words[i], word, limit, &rows)
                                             : add_bytes(&rows, PyObject_CallOneArg(fallback, word));
                continue;
            }
            if (!words[i].results.length) answer = PyObject_CallOneArg(fallback, word);
            else if (shape == LEMMAS) answer = as_lemma(space, &words[i], word);
            else answer = as_readings(self, space, &words[i], word);
            ok = answer && PyList_Append(answers, answer) == 0;
            Py_XDECREF(answer);
        }
        ok = ok && PyErr_CheckSignals() == 0;
    }
    if (!ok) Py_CLEAR(answers);
    else if (shape == ROWS) Py_SETREF(answers, PyBytes_FromStringAndSize(rows.items, (Py_ssize_t)rows.count));
    if (space) put_back(self, space);
    free(words), free(rows.items);
    Py_DECREF(typed);
    return answers;
}

#define METHOD(name, call) \
    static PyObject *name(PyObject *object, PyObject *const *args, Py_ssize_t count) { \
        Walker *self = (Walker *)object; \
        return call; \
    }
METHOD(analyze, one(self, args, count, 0, READINGS))
METHOD(generate, one(self, args, count, 1, READINGS))
METHOD(lemma, one(self, args, count, 0, LEMMAS))
METHOD(analyze_many, many(self, args, count, READINGS))
METHOD(lemmas, many(self, args, count, LEMMAS))
METHOD(rows, many(self, args, count, ROWS))

#define ENTRY(name) {#name, (PyCFunction)(void (*)(void))name, METH_FASTCALL, NULL}
static PyMethodDef methods[] = {
    ENTRY(analyze), ENTRY(generate), ENTRY(lemma), ENTRY(analyze_many), ENTRY(lemmas), ENTRY(rows), {0},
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
    for (int i = 0; i < MAX_TIERS; i++) Py_XDECREF(self->sources[i]);
    for (int i = 0; i < 5; i++) PyBuffer_Release(&self->views[i]);
    Py_XDECREF(self->rule_source);
    Py_XDECREF(self->tables);
    free(self->tags), free(self->machine.symbols), free(self->machine.symbol_letters);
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

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_size = -1};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &walker_type) < 0) Py_CLEAR(module);
    return module;
}
