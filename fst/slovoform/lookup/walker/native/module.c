/* The module `slovoform.lookup.walker._native`, and the methods of its class `NativeWalker`. */
#include "walker.h"

/* The places of a method's arguments. Each takes the first three, and some take more. */
enum { ARG_INPUT, ARG_ALLOWED, ARG_FLAGS, ARG_FALLBACK, ARG_LIMIT };

/* Tell whether an object is None, or has a byte for each symbol. */
static bool is_symbol_filter(const Walker *self, PyObject *allowed) {
    if (allowed == Py_None) return true;
    return PyBytes_Check(allowed) && PyBytes_GET_SIZE(allowed) == self->machine.symbol_count;
}

/* Check the arguments of a method whose last one is `last_arg`, and read a request to analyse. */
INLINE bool read_request(Walker *self, PyObject *const *args, Py_ssize_t count, int last_arg,
                         AnswerKind kind, Request *request) {
    if (count != last_arg + 1 || !is_symbol_filter(self, args[ARG_ALLOWED])) {
        PyErr_SetString(PyExc_TypeError, "wrong arguments for the walker");
        return false;
    }
    *request = (Request){.flags = PyLong_AsLong(args[ARG_FLAGS])};
    if (request->flags == -1 && PyErr_Occurred()) return false;
    if (args[ARG_ALLOWED] != Py_None)
        request->allowed = (const uint8_t *)PyBytes_AS_STRING(args[ARG_ALLOWED]);
    /* With EVERY_TIER, the path of lowest weight may give way to the same reading from an earlier
     * tier. The best result is then known only when all are merged. */
    if (kind == LEMMAS && !(request->flags & EVERY_TIER)) request->flags |= BEST_ONLY;
    return check_guard(self);
}

/* Choose the memo for a call, or NULL if its answers are not to be remembered. */
static Memo *memo_for(Walker *self, const Request *request, AnswerKind kind) {
    if (!(request->flags & REMEMBERED) || kind == TSV_ROWS) return NULL;
    return kind == LEMMAS ? &self->lemmas_memo : &self->readings_memo;
}

/* Raise the exception for a search that failed. */
static PyObject *raise_for(Walker *self, Status status) {
    if (status == NO_MEMORY) return PyErr_NoMemory();
    PyObject *is_damaged = status == DAMAGED ? Py_True : Py_False;
    return PyObject_CallOneArg(self->fail, is_damaged);
}

/* Look one word up in a workspace, and make its readings, or else its lemma or None. */
INLINE PyObject *answer_in(Walker *self, Workspace *space, const Request *request, PyObject *typed,
                           AnswerKind kind) {
    Word word;
    if (!fold_word(&self->machine, space, typed, &word)) return NULL;
    Status status = look_up(&self->machine, request, space, &word);
    if (status) return raise_for(self, status);
    if (kind == READINGS) return make_readings(self, space, &word, typed);
    if (!word.results.length) Py_RETURN_NONE;
    return make_lemma(space, &word, typed);
}

/* Answer for one word. */
INLINE PyObject *answer_word(Walker *self, const Request *request, PyObject *typed,
                             AnswerKind kind) {
    Workspace *space = acquire_workspace(self);
    if (!space) return NULL;
    PyObject *answer = answer_in(self, space, request, typed, kind);
    release_workspace(self, space);
    return answer;
}

/* Read the arguments of a method for many words, and answer for them. */
static PyObject *answer_words(Walker *self, PyObject *const *args, Py_ssize_t count,
                              AnswerKind kind) {
    BatchCall call = {.kind = kind};
    const int last_arg = kind == TSV_ROWS ? ARG_LIMIT : ARG_FALLBACK;
    if (!read_request(self, args, count, last_arg, kind, &call.request)) return NULL;
    call.memo = memo_for(self, &call.request, kind);
    call.fallback = args[ARG_FALLBACK];
    if (kind == TSV_ROWS) {
        call.row_limit = PyLong_AsSize_t(args[ARG_LIMIT]);
        if (PyErr_Occurred()) return NULL;
    }
    return answer_batch(self, &call, args[ARG_INPUT]);
}

/* analyze(word, allowed, flags): Give the readings of a word. */
static PyObject *walker_analyze(Walker *self, PyObject *const *args, Py_ssize_t count) {
    Request request;
    if (!read_request(self, args, count, ARG_FLAGS, READINGS, &request)) return NULL;
    return answer_word(self, &request, args[ARG_INPUT], READINGS);
}

/* analyze_or(word, allowed, flags, fallback): Give the readings, or else what `fallback` gives. */
static PyObject *walker_analyze_or(Walker *self, PyObject *const *args, Py_ssize_t count) {
    Request request;
    if (!read_request(self, args, count, ARG_FALLBACK, READINGS, &request)) return NULL;
    PyObject *typed = args[ARG_INPUT];
    Memo *memo = memo_for(self, &request, READINGS);
    if (memo) {
        PyObject *remembered = memo_get(memo, typed);
        if (remembered || PyErr_Occurred()) return remembered;
    }

    PyObject *readings = answer_word(self, &request, typed, READINGS);
    if (readings && PyList_CheckExact(readings) && PyList_GET_SIZE(readings) == 0)
        Py_SETREF(readings, PyObject_CallOneArg(args[ARG_FALLBACK], typed));
    if (readings && memo) memo_put(memo, typed, readings);
    return readings;
}

/* generate(lemma, allowed, flags): Give the forms of a lemma. */
static PyObject *walker_generate(Walker *self, PyObject *const *args, Py_ssize_t count) {
    Request request;
    if (!read_request(self, args, count, ARG_FLAGS, READINGS, &request)) return NULL;
    request.generating = true;
    return answer_word(self, &request, args[ARG_INPUT], READINGS);
}

/* lemma(word, allowed, flags): Give the lemma of the best reading, or None. */
static PyObject *walker_lemma(Walker *self, PyObject *const *args, Py_ssize_t count) {
    Request request;
    if (!read_request(self, args, count, ARG_FLAGS, LEMMAS, &request)) return NULL;
    return answer_word(self, &request, args[ARG_INPUT], LEMMAS);
}

/* analyze_many(words, allowed, flags, fallback): Give the readings of each word. */
static PyObject *walker_analyze_many(Walker *self, PyObject *const *args, Py_ssize_t count) {
    return answer_words(self, args, count, READINGS);
}

/* lemmas(words, allowed, flags, fallback): Give the lemma of each word. */
static PyObject *walker_lemmas(Walker *self, PyObject *const *args, Py_ssize_t count) {
    return answer_words(self, args, count, LEMMAS);
}

/* rows(words, allowed, flags, fallback, limit): Give the readings of each word as TSV. */
static PyObject *walker_rows(Walker *self, PyObject *const *args, Py_ssize_t count) {
    return answer_words(self, args, count, TSV_ROWS);
}

/* NativeWalker(tables): Make a walker. */
static PyObject *new_walker(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *tables;
    if (!PyArg_ParseTuple(args, "O!", &PyTuple_Type, &tables)) return NULL;
    PyObject *self = type->tp_alloc(type, 0);
    if (self && !read_tables((Walker *)self, tables)) Py_CLEAR(self);
    return self;
}

/* Free the tables of a machine. */
static void free_machine(Machine *machine) {
    free(machine->image.pairs);
    free(machine->image.weights);
    free(machine->symbols);
    free(machine->symbol_letters);
    free(machine->characters);
    free(machine->input_letters[STRICT_MATCHING]);
    free(machine->input_letters[LOOSE_MATCHING]);
}

/* Free the Python objects that a walker has made for its tags. */
static void free_tags(Walker *self) {
    for (uint32_t i = 0; i < self->machine.symbol_count; i++) {
        Py_XDECREF(self->tags[i].pos);
        Py_XDECREF(self->tags[i].features);
        Py_XDECREF(self->tags[i].cells);
    }
    free(self->tags);
    for (int i = 0; i < CACHED_TAGS; i++) {
        Py_XDECREF(self->cached_tags[i].symbols);
        Py_XDECREF(self->cached_tags[i].joined);
    }
}

/* Free a walker, even one that `read_tables` left half filled. */
static void free_walker(PyObject *object) {
    Walker *self = (Walker *)object;
    free_tags(self);
    free_memo(&self->readings_memo);
    free_memo(&self->lemmas_memo);
    free_workspace(self->idle_workspace);
    free_machine(&self->machine);
    PyBuffer_Release(&self->image);
    PyBuffer_Release(&self->guard);
    for (int i = 0; i < MAX_TIERS; i++) Py_XDECREF(self->sources[i]);
    Py_XDECREF(self->rule_source);
    Py_XDECREF(self->tables);
    Py_TYPE(object)->tp_free(object);
}

/* The entry for a method. The cast by way of `void (*)(void)` is the one that draws no warning. */
#define FAST_METHOD(name, function) \
    {name, (PyCFunction)(void (*)(void))function, METH_FASTCALL, NULL}

static PyMethodDef walker_methods[] = {
    FAST_METHOD("analyze", walker_analyze),
    FAST_METHOD("analyze_or", walker_analyze_or),
    FAST_METHOD("generate", walker_generate),
    FAST_METHOD("lemma", walker_lemma),
    FAST_METHOD("analyze_many", walker_analyze_many),
    FAST_METHOD("lemmas", walker_lemmas),
    FAST_METHOD("rows", walker_rows),
    {0},
};

static PyTypeObject walker_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "slovoform.lookup.walker._native.NativeWalker",
    .tp_basicsize = sizeof(Walker),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = new_walker,
    .tp_dealloc = free_walker,
    .tp_methods = walker_methods,
};

/* uses_avx2(): Tell whether analysis scans with AVX2 here, and not with the portable code. */
static PyObject *module_uses_avx2(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    return PyBool_FromLong(uses_avx2());
}

static PyMethodDef module_functions[] = {
    {"uses_avx2", module_uses_avx2, METH_NOARGS, NULL},
    {0},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_native",
    .m_size = -1,
    .m_methods = module_functions,
};

/* Make the module. Python calls this on import. */
PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &walker_type) < 0) Py_CLEAR(module);
    return module;
}
