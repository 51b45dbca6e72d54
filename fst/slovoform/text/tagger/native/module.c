/* The module `slovoform.text.tagger._decoder`. ../decoder.py states its interface. */
#include "decoder.h"

/* On a shorter sentence, the search takes less time than waiting to get the GIL back may. */
enum { MIN_TOKENS_TO_RELEASE_GIL = 64 };

/* Tell whether a buffer has an aligned 16-bit number for each real row. */
static bool are_bonuses_for(const Lattice *lattice, const Py_buffer *bonuses) {
    const Py_ssize_t row_count = lattice->first_rows[lattice->token_count] - FIRST_REAL_ROW;
    const bool is_aligned = (uintptr_t)bonuses->buf % sizeof(int16_t) == 0;
    return is_aligned && bonuses->len == row_count * (Py_ssize_t)sizeof(int16_t);
}

/* Return the best path as bytes, or NULL with an error set. `bonuses` may be empty. */
static PyObject *best_path_as_bytes(const Decoder *decoder, const Lattice *lattice,
                                    const Py_buffer *bonuses) {
    const int16_t *bonus_values = NULL;
    if (bonuses->len > 0) {
        if (!are_bonuses_for(lattice, bonuses)) {
            PyErr_SetString(PyExc_ValueError, "the bonuses do not fit the readings");
            return NULL;
        }
        bonus_values = bonuses->buf;
    }
    PyObject *path = PyBytes_FromStringAndSize(NULL, lattice->token_count);
    if (!path) {
        return NULL;
    }
    uint8_t *choices = (uint8_t *)PyBytes_AS_STRING(path);
    PyThreadState *thread = NULL;
    if (lattice->token_count >= MIN_TOKENS_TO_RELEASE_GIL) {
        thread = PyEval_SaveThread();
    }
    const bool is_found = find_best_path(decoder, lattice, bonus_values, choices);
    if (thread) {
        PyEval_RestoreThread(thread);
    }
    if (!is_found) {
        Py_DECREF(path);
        return PyErr_NoMemory();
    }
    return path;
}

/* Tell whether a buffer holds whole paths, and each choice names a reading that its token has. */
static bool are_paths_through(const Lattice *lattice, const Py_buffer *paths) {
    if (lattice->token_count == 0 || paths->len % lattice->token_count != 0) {
        return false;
    }
    const uint8_t *choices = paths->buf;
    for (Py_ssize_t start = 0; start < paths->len; start += lattice->token_count) {
        for (int32_t token = 0; token < lattice->token_count; token++) {
            if (choices[start + token] >= count_readings(lattice, token)) {
                return false;
            }
        }
    }
    return true;
}

/* Return the indexes of the weights along some paths as bytes, or NULL with an error set. */
static PyObject *weight_indexes_as_bytes(const Decoder *decoder, const Lattice *lattice,
                                         const Py_buffer *paths) {
    if (!are_paths_through(lattice, paths)) {
        PyErr_SetString(PyExc_ValueError, "the paths do not fit the readings");
        return NULL;
    }
    const Py_ssize_t per_token = decoder->static_templates.count + decoder->dynamic_templates.count;
    const Py_ssize_t size = paths->len * per_token * (Py_ssize_t)sizeof(uint32_t);
    PyObject *result = PyBytes_FromStringAndSize(NULL, size);
    if (!result) {
        return NULL;
    }
    const uint8_t *choices = paths->buf;
    uint32_t *indexes = (uint32_t *)PyBytes_AS_STRING(result);
    for (Py_ssize_t start = 0; start < paths->len; start += lattice->token_count) {
        find_weight_indexes(decoder, lattice, choices + start, indexes + start * per_token);
    }
    return result;
}

/* What a method does with its lattice and its third argument. */
typedef PyObject *LatticeJob(const Decoder *, const Lattice *, const Py_buffer *);

/* Read a method's arguments (words, lattice, optional bytes), run its job, and free them. */
static PyObject *run_on_lattice(LatticeJob *job, PyObject *self, PyObject *arguments) {
    Decoder *decoder = (Decoder *)self;
    PyObject *words, *readings;
    Py_buffer buffer = {0};
    if (!PyArg_ParseTuple(arguments, "OO|y*", &words, &readings, &buffer)) {
        return NULL;
    }
    Lattice lattice = {0};
    PyObject *result = NULL;
    if (read_lattice(decoder, words, readings, &lattice)) {
        result = job(decoder, &lattice, &buffer);
    }
    free_lattice(&lattice);
    PyBuffer_Release(&buffer);
    return result;
}

/* NativeDecoder.choose(words, lattice, bonuses=b"") */
static PyObject *decoder_choose(PyObject *self, PyObject *arguments) {
    return run_on_lattice(best_path_as_bytes, self, arguments);
}

/* NativeDecoder.weight_indexes(words, lattice, paths) */
static PyObject *decoder_weight_indexes(PyObject *self, PyObject *arguments) {
    return run_on_lattice(weight_indexes_as_bytes, self, arguments);
}

/* NativeDecoder(tables, weights) */
static PyObject *decoder_new(PyTypeObject *type, PyObject *arguments,
                             PyObject *Py_UNUSED(keywords)) {
    PyObject *self = type->tp_alloc(type, 0);
    if (!self) {
        return NULL;
    }
    if (!read_tables((Decoder *)self, arguments)) {
        Py_DECREF(self);
        return NULL;
    }
    return self;
}

/* Release all that a decoder holds. One that was only partly read is zero in the rest. */
static void decoder_dealloc(PyObject *self) {
    Decoder *decoder = (Decoder *)self;
    for (int i = 0; i < TAG_CACHE_SIZE; i++) {
        Py_XDECREF(decoder->tag_cache[i].pos);
        Py_XDECREF(decoder->tag_cache[i].features);
    }
    Py_XDECREF(decoder->encode_tag);
    PyBuffer_Release(&decoder->weights);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef decoder_methods[] = {
    {"choose", decoder_choose, METH_VARARGS, NULL},
    {"weight_indexes", decoder_weight_indexes, METH_VARARGS, NULL},
    {0},
};

static PyTypeObject decoder_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "slovoform.text.tagger._decoder.NativeDecoder",
    .tp_basicsize = sizeof(Decoder),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = decoder_new,
    .tp_dealloc = decoder_dealloc,
    .tp_methods = decoder_methods,
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_decoder",
    .m_size = -1,
};

PyMODINIT_FUNC PyInit__decoder(void) {
    PyObject *module = PyModule_Create(&module_definition);
    if (!module) {
        return NULL;
    }
    if (PyModule_AddType(module, &decoder_type) < 0) {
        Py_DECREF(module);
        return NULL;
    }
    return module;
}
