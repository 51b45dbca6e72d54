/* The module `slovoform.archive._packer`, which packs a const transducer into a lookup image. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "packer.h"

/* An argument that is an array of records. */
typedef struct {
    Py_buffer view; /* The bytes that were passed. */
    void *copy;     /* An aligned copy of them, or NULL if none was needed. */
} RecordArray;

/* The arguments of `pack`. */
typedef struct {
    long long start;      /* The number of the start state, or -1. */
    RecordArray states;   /* State records. */
    RecordArray arcs;     /* Arc records. */
    Py_buffer kinds;      /* A byte for each symbol. */
    RecordArray initials; /* A 32-bit number for each symbol. */
} Arguments;

/* Get an array's records at an aligned address. They are read in place if they lie at one in their
 * file, and else copied. Returns NULL if memory runs out. */
static const void *aligned_records(RecordArray *array) {
    if ((uintptr_t)array->view.buf % sizeof(uint32_t) == 0) return array->view.buf;
    array->copy = malloc((size_t)array->view.len + 1);
    if (array->copy) memcpy(array->copy, array->view.buf, (size_t)array->view.len);
    return array->copy;
}

/* Give back an array's buffer, and free any copy. */
static void release_records(RecordArray *array) {
    PyBuffer_Release(&array->view);
    free(array->copy);
}

/* Tell whether the arcs of each state lie among the transducer's, and all together fit there. */
static bool has_sound_states(const Fst *fst) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < fst->state_count; i++) {
        const StateRecord *state = &fst->states[i];
        if ((uint64_t)state->first_arc + state->arc_count > fst->arc_count) return false;
        total += state->arc_count;
    }
    return total <= fst->arc_count;
}

/* Tell whether an arc's target and labels exist. */
static bool is_sound_arc(const Fst *fst, const ArcRecord *arc) {
    if (arc->target >= fst->state_count || arc->lower >= FIRST_SYMBOL) return false;
    return arc->upper < FIRST_SYMBOL || arc->upper - FIRST_SYMBOL < fst->symbol_count;
}

/* Tell whether every number in a transducer is in range. The rest of the packer relies on that. */
static bool is_sound(const Fst *fst) {
    if (fst->start != NO_STATE && fst->start >= fst->state_count) return false;
    for (uint32_t i = 0; i < fst->arc_count; i++) {
        if (!is_sound_arc(fst, &fst->arcs[i])) return false;
    }
    return has_sound_states(fst);
}

/* Make a transducer of the arguments. Returns false if it has raised an exception. */
static bool read_fst(Arguments *arguments, Fst *fst) {
    *fst = (Fst){
        .states = aligned_records(&arguments->states),
        .arcs = aligned_records(&arguments->arcs),
        .state_count = (uint32_t)((size_t)arguments->states.view.len / sizeof(StateRecord)),
        .arc_count = (uint32_t)((size_t)arguments->arcs.view.len / sizeof(ArcRecord)),
        .start = (uint32_t)arguments->start,
        .symbol_count = (uint32_t)arguments->kinds.len,
        .kinds = arguments->kinds.buf,
        .initials = aligned_records(&arguments->initials),
    };
    if (!fst->states || !fst->arcs || !fst->initials) {
        PyErr_NoMemory();
        return false;
    }
    if ((size_t)arguments->initials.view.len != sizeof(uint32_t) * (size_t)arguments->kinds.len) {
        PyErr_SetString(PyExc_ValueError, "the tables of symbols differ in length");
        return false;
    }
    if (!is_sound(fst)) {
        PyErr_SetString(PyExc_ValueError, "an arc leads out of its transducer");
        return false;
    }
    return true;
}

/* Plan and write the image of a packer's transducer, as a bytes object. */
static PyObject *make_image(Packer *packer) {
    Status status;
    Py_BEGIN_ALLOW_THREADS
    status = plan_image(packer);
    Py_END_ALLOW_THREADS
    if (status == NO_MEMORY) return PyErr_NoMemory();
    if (status == TOO_LARGE) return PyErr_Format(PyExc_OverflowError, "too large");
    PyObject *image = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)image_size(packer));
    if (image) write_image(packer, (uint8_t *)PyBytes_AS_STRING(image));
    return image;
}

/* pack(start, states, arcs, kinds, initials): Give the image of a transducer, as bytes. */
static PyObject *pack(PyObject *Py_UNUSED(module), PyObject *args) {
    Arguments arguments = {0};
    if (!PyArg_ParseTuple(args, "Ly*y*y*y*", &arguments.start, &arguments.states.view,
                          &arguments.arcs.view, &arguments.kinds, &arguments.initials.view))
        return NULL;

    Packer packer = {0};
    PyObject *image = read_fst(&arguments, &packer.fst) ? make_image(&packer) : NULL;

    free_plan(&packer);
    release_records(&arguments.states);
    release_records(&arguments.arcs);
    release_records(&arguments.initials);
    PyBuffer_Release(&arguments.kinds);
    return image;
}

static PyMethodDef functions[] = {
    {"pack", pack, METH_VARARGS, "pack(start, states, arcs, kinds, initials)"},
    {0},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_packer",
    .m_size = -1,
    .m_methods = functions,
};

/* Make the module. Python calls this on import. */
PyMODINIT_FUNC PyInit__packer(void) {
    return PyModule_Create(&definition);
}
