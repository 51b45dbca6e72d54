/* The module `slovoform.text._decoder`. ../decoder.py states its interface. */
#include "decoder.h"

enum { WORTH_RELEASING = 64 };

static int refuse(void) {
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, "the decoder's tables do not fit");
    return 0;
}

static int place_count(const Decoder *self) { return NEIGHBOURS + self->ahead + CHOSEN + self->behind; }
static int is_moving(const Decoder *self, int place) { return place >= NEIGHBOURS + self->ahead; }

/* A context is a tuple of places with columns, and a key is one of columns alone. */
static int read_terms(const Decoder *self, PyObject *all, int has_places, Terms *read) {
    if (PyTuple_GET_SIZE(all) > MOST_CLUES) return refuse();
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(all); i++) {
        PyObject *terms = PyTuple_GET_ITEM(all, i);
        if (!PyTuple_Check(terms) || PyTuple_GET_SIZE(terms) > MOST_TERMS) return refuse();
        read[i].count = (int)PyTuple_GET_SIZE(terms);
        for (int j = 0; j < read[i].count; j++) {
            int *place = &read[i].terms[j].place, *column = &read[i].terms[j].column;
            PyObject *term = PyTuple_GET_ITEM(terms, j);
            if (!(has_places ? PyArg_Parse(term, "(ii)", place, column) : PyArg_Parse(term, "i", column)) || *place < 0 ||
                *place >= place_count(self) || *column < (has_places ? FIRST_PAIR + 1 - place_count(self) : 0) ||
                *column >= FIRST_VIEW + self->views)
                return refuse();
        }
    }
    return 1;
}

static void add_clue(Group *group, Clue clue) {
    int known = 0;
    for (int i = 0; i < group->context_count; i++) known |= group->contexts[i] == clue.context;
    if (!known) group->contexts[group->context_count++] = clue.context;
    group->clues[group->count++] = clue, group->plain_count += clue.partner == NO_PLACE;
}

static int read_clues(Decoder *self, PyObject *clues, Py_ssize_t context_count) {
    if (PyTuple_GET_SIZE(clues) > MOST_CLUES) return refuse();
    for (int with_partner = 0; with_partner < 2; with_partner++)
        for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(clues); i++) {
            Clue clue = {.number = mixed(4, (uint32_t)i)};
            if (!PyArg_Parse(PyTuple_GET_ITEM(clues, i), "(iii)", &clue.context, &clue.key, &clue.partner) || clue.context < 0 ||
                clue.context >= context_count || clue.key < 0 || clue.key >= self->key_count || clue.partner < NO_PLACE ||
                clue.partner >= place_count(self))
                return refuse();
            int moves = is_moving(self, clue.partner);
            const Terms *context = &self->contexts[clue.context];
            for (int j = 0; j < context->count; j++)
                moves |= is_moving(self, context->terms[j].place) || is_moving(self, FIRST_PAIR - context->terms[j].column);
            if (with_partner == (clue.partner != NO_PLACE)) add_clue(moves ? &self->moving : &self->fixed, clue);
        }
    return 1;
}

static int read_tables(Decoder *self, PyObject *args) {
    PyObject *behind, *contexts, *keys, *clues, *row_of;
    if (!PyArg_ParseTuple(args, "(iO!iO!O!O!iiO)y*", &self->views, &PyTuple_Type, &behind, &self->ahead, &PyTuple_Type, &contexts, &PyTuple_Type,
                          &keys, &PyTuple_Type, &clues, &self->beam, &self->threshold, &row_of, &self->weights))
        return 0;
    const Py_ssize_t size = self->weights.len;
    self->row_of = Py_NewRef(row_of), self->mask = (uint32_t)(size - 1), self->key_count = (int)PyTuple_GET_SIZE(keys);
    self->behind = (int)Py_MIN(PyTuple_GET_SIZE(behind), MOST_LANDMARKS + 1);
    if (size < 1 || size > INT32_MAX || size & (size - 1) || self->views < 2 || self->views > MOST_VIEWS ||
        self->ahead < 0 || self->ahead > MOST_LANDMARKS - self->behind || self->beam < 1 || self->beam > MOST_BEAM ||
        self->threshold < 0 || self->threshold >= 1 << 20)
        return refuse();
    for (int i = 0, other; i < self->behind; i++) {
        if (!PyArg_Parse(PyTuple_GET_ITEM(behind, i), "i", &other) || other < NO_PLACE || other >= self->behind) return refuse();
        if (other != NO_PLACE) self->held_back[other] |= 1u << i;
    }
    return read_terms(self, contexts, 1, self->contexts) && read_terms(self, keys, 0, self->keys) &&
           read_clues(self, clues, PyTuple_GET_SIZE(contexts));
}

/* Tuples, so that nothing changes under the decoder while it calls Python. */
static PyObject *frozen(PyObject *readings) {
    PyObject *outer = PySequence_List(readings);
    for (Py_ssize_t i = 0; outer && i < PyList_GET_SIZE(outer); i++) {
        PyObject *inner = PySequence_Tuple(PyList_GET_ITEM(outer, i));
        if (!inner || PyList_SetItem(outer, i, inner) < 0) Py_CLEAR(outer);
    }
    if (outer) Py_SETREF(outer, PyList_AsTuple(outer));
    return outer;
}

static int parse(Decoder *self, PyObject *args, Lattice *lattice, Py_buffer *numbers) {
    PyObject *words, *readings;
    if (!PyArg_ParseTuple(args, "OO|y*", &words, &readings, numbers)) return 0;
    words = PySequence_Tuple(words), readings = words ? frozen(readings) : NULL;
    int done = readings && read_lattice(self, words, readings, lattice);
    Py_XDECREF(words);
    Py_XDECREF(readings);
    return done;
}

static PyObject *choose(PyObject *object, PyObject *args) {
    Decoder *self = (Decoder *)object;
    Lattice lattice = {0};
    Py_buffer bonuses = {0};
    PyObject *choices = NULL;
    if (parse(self, args, &lattice, &bonuses) &&
        (!bonuses.len || (bonuses.len == 2 * ((Py_ssize_t)lattice.firsts[lattice.count] - 1) && !((uintptr_t)bonuses.buf & 1)) || refuse()) &&
        (choices = PyBytes_FromStringAndSize(NULL, lattice.count))) {
        PyThreadState *released = lattice.count < WORTH_RELEASING ? NULL : PyEval_SaveThread();
        int done = best_path(self, &lattice, bonuses.len ? bonuses.buf : NULL, (uint8_t *)PyBytes_AS_STRING(choices));
        if (released) PyEval_RestoreThread(released);
        if (!done) Py_SETREF(choices, PyErr_NoMemory());
    }
    free_lattice(&lattice), PyBuffer_Release(&bonuses);
    return choices;
}

static int is_path(const Lattice *lattice, const uint8_t *choices, Py_ssize_t count) {
    for (int32_t token = 0; token < count; token++)
        if (choices[token] >= lattice->firsts[token + 1] - lattice->firsts[token]) return refuse();
    return 1;
}

static PyObject *clues(PyObject *object, PyObject *args) {
    Decoder *self = (Decoder *)object;
    Lattice lattice = {0};
    Py_buffer paths = {0};
    PyObject *indexes = NULL;
    const Py_ssize_t each = self->fixed.count + self->moving.count;
    if (parse(self, args, &lattice, &paths) && ((lattice.count && paths.len % lattice.count == 0) || refuse()))
        indexes = PyBytes_FromStringAndSize(NULL, paths.len * each * 4);
    for (Py_ssize_t at = 0; indexes && at < paths.len; at += lattice.count) {
        const uint8_t *choices = (const uint8_t *)paths.buf + at;
        if (is_path(&lattice, choices, lattice.count)) find_clues(self, &lattice, choices, (uint32_t *)PyBytes_AS_STRING(indexes) + at * each);
        else Py_CLEAR(indexes);
    }
    free_lattice(&lattice), PyBuffer_Release(&paths);
    return indexes;
}

static PyObject *new_decoder(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *self = type->tp_alloc(type, 0);
    if (self && !read_tables((Decoder *)self, args)) Py_CLEAR(self);
    return self;
}

static void free_decoder(PyObject *object) {
    Decoder *self = (Decoder *)object;
    for (int i = 0; i < KEPT_TAGS; i++) {
        Py_XDECREF(self->tags[i].pos);
        Py_XDECREF(self->tags[i].features);
    }
    Py_XDECREF(self->row_of);
    PyBuffer_Release(&self->weights);
    Py_TYPE(object)->tp_free(object);
}

static PyMethodDef methods[] = {{"choose", choose, METH_VARARGS, NULL}, {"clues", clues, METH_VARARGS, NULL}, {0}};

static PyTypeObject decoder_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "slovoform.text._decoder.NativeDecoder",
    .tp_basicsize = sizeof(Decoder),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = new_decoder,
    .tp_dealloc = free_decoder,
    .tp_methods = methods,
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_decoder", .m_size = -1};

PyMODINIT_FUNC PyInit__decoder(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &decoder_type) < 0) Py_CLEAR(module);
    return module;
}
