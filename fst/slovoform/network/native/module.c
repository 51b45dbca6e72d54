/* The module `slovoform.network._states`, and the methods of its class `States`. */
#include "states.h"

/* An arc as a Python tuple: the upper label, the lower label, the weight and the target. */
#define ARC_FORMAT "IIdI"

/* The paths of one trie, as they are read from Python. */
typedef struct {
    VECTOR(Path) paths;   /* Their `key` is set last, since `keys` moves as it grows. */
    VECTOR(Py_UCS4) keys; /* Their keys, end to end. */
} PathList;

/* Read an arc from its tuple. */
static bool read_arc(PyObject *tuple, Arc *arc) {
    if (!PyTuple_Check(tuple)) {
        PyErr_SetString(PyExc_TypeError, "an arc is a tuple");
        return false;
    }
    *arc = (Arc){0};
    return PyArg_ParseTuple(tuple, ARC_FORMAT, &arc->upper, &arc->lower, &arc->weight,
                            &arc->target);
}

/* Append the arcs of a tuple. */
static bool read_arcs(PyObject *tuple, Arcs *arcs) {
    if (!RESERVE(*arcs, (size_t)PyTuple_GET_SIZE(tuple))) return false;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(tuple); i++) {
        if (!read_arc(PyTuple_GET_ITEM(tuple, i), &arcs->items[arcs->count++])) return false;
    }
    return true;
}

/* Append a path, which is given as a tuple of its key and its last arc. */
static bool read_path(PyObject *item, PathList *list) {
    PyObject *key;
    PyObject *arc;
    Path path = {0};
    if (!PyArg_ParseTuple(item, "UO", &key, &arc) || !read_arc(arc, &path.last_arc)) return false;
    path.length = (size_t)PyUnicode_GET_LENGTH(key);
    if (!RESERVE(list->keys, path.length) || !RESERVE(list->paths, 1)) return false;
    Py_UCS4 *end = list->keys.items + list->keys.count;
    if (!PyUnicode_AsUCS4(key, end, (Py_ssize_t)path.length, 0)) return false;
    list->keys.count += path.length;
    list->paths.items[list->paths.count++] = path;
    return true;
}

/* Read all the paths of an iterable into an empty list. */
static bool read_paths(PyObject *iterable, PathList *list) {
    PyObject *iterator = PyObject_GetIter(iterable);
    if (!iterator) return false;
    for (;;) {
        PyObject *item = PyIter_Next(iterator);
        if (!item) break;
        bool ok = read_path(item, list);
        Py_DECREF(item);
        if (!ok) break;
    }
    Py_DECREF(iterator);
    if (PyErr_Occurred()) return false;

    const Py_UCS4 *key = list->keys.items;
    for (size_t i = 0; i < list->paths.count; i++) {
        list->paths.items[i].key = key;
        key += list->paths.items[i].length;
    }
    return true;
}

/* Add the trie of some paths, and set the weight and the target of the arc into it. */
static bool add_trie(States *self, PathList *list, Arc *entry) {
    if (list->paths.count) return build_trie(self, list->paths.items, list->paths.count, entry);
    entry->target = (uint32_t)self->states.count;
    return add_state(self, NULL, 0, INFINITY);
}

/* trie(paths): Add a trie, and give its lowest weight and its root. */
static PyObject *states_trie(States *self, PyObject *iterable) {
    /* Making a path may build other tries, so all are read before any state is touched. */
    PathList list = {0};
    Arc entry = {0};
    bool ok = read_paths(iterable, &list) && add_trie(self, &list, &entry);
    free(list.paths.items);
    free(list.keys.items);
    return ok ? Py_BuildValue("dI", entry.weight, entry.target) : NULL;
}

/* add(arcs, final): Add a state that is not shared, and give its number. */
static PyObject *states_add(States *self, PyObject *args) {
    PyObject *sequence;
    double final;
    if (!PyArg_ParseTuple(args, "Od", &sequence, &final)) return NULL;
    PyObject *tuple = PySequence_Tuple(sequence);
    if (!tuple) return NULL;
    Arcs arcs = {0};
    bool ok = read_arcs(tuple, &arcs) && add_state(self, arcs.items, arcs.count, final);
    free(arcs.items);
    Py_DECREF(tuple);
    return ok ? PyLong_FromSize_t(self->states.count - 1) : NULL;
}

/* add_pair(upper, lower): Give a new character that stands for these labels in keys. */
static PyObject *states_add_pair(States *self, PyObject *args) {
    Pair pair;
    if (!PyArg_ParseTuple(args, "II", &pair.upper, &pair.lower)) return NULL;
    if (!RESERVE(self->pairs, 1)) return NULL;
    const size_t number = self->pairs.count++;
    self->pairs.items[number] = pair;
    return PyUnicode_FromOrdinal((int)(FIRST_PAIR + number));
}

/* Read the number of a state that exists. */
static bool read_state_number(const States *self, PyObject *argument, size_t *number) {
    *number = PyLong_AsSize_t(argument);
    return !PyErr_Occurred() && check_state(self, *number);
}

/* final_weight(state): Give the final weight of a state, or infinity. */
static PyObject *states_final_weight(States *self, PyObject *argument) {
    size_t number;
    if (!read_state_number(self, argument, &number)) return NULL;
    return PyFloat_FromDouble(self->states.items[number].final);
}

/* records(start): Give OpenFst's records of the states and arcs that can be reached. */
static PyObject *states_records(States *self, PyObject *argument) {
    size_t start;
    if (!read_state_number(self, argument, &start)) return NULL;
    return make_records(self, (uint32_t)start);
}

/* len(states): Count the states. */
static Py_ssize_t states_length(States *self) {
    return (Py_ssize_t)self->states.count;
}

/* states[number]: Give the arcs of a state, as a tuple of tuples. */
static PyObject *states_item(States *self, Py_ssize_t number) {
    if (!check_state(self, (size_t)number)) return NULL;
    const State state = self->states.items[number];
    PyObject *arcs = PyTuple_New(state.arc_count);
    if (!arcs) return NULL;
    for (uint32_t i = 0; i < state.arc_count; i++) {
        const Arc arc = self->arcs.items[state.first_arc + i];
        PyObject *tuple = Py_BuildValue(ARC_FORMAT, arc.upper, arc.lower, arc.weight, arc.target);
        if (!tuple) {
            Py_DECREF(arcs);
            return NULL;
        }
        PyTuple_SET_ITEM(arcs, i, tuple);
    }
    return arcs;
}

/* States(): Make a store that has only the final state. */
static PyObject *new_states(PyTypeObject *type, PyObject *Py_UNUSED(args),
                            PyObject *Py_UNUSED(keywords)) {
    States *self = (States *)type->tp_alloc(type, 0);
    if (self && !add_state(self, NULL, 0, 0.0)) Py_CLEAR(self);
    return (PyObject *)self;
}

/* Free a store. */
static void free_states(States *self) {
    free(self->states.items);
    free(self->arcs.items);
    free(self->pairs.items);
    free(self->slots);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"add", (PyCFunction)states_add, METH_VARARGS, "add(arcs, final)"},
    {"add_pair", (PyCFunction)states_add_pair, METH_VARARGS, "add_pair(upper, lower)"},
    {"final_weight", (PyCFunction)states_final_weight, METH_O, "final_weight(state)"},
    {"records", (PyCFunction)states_records, METH_O, "records(start)"},
    {"trie", (PyCFunction)states_trie, METH_O, "trie(paths)"},
    {0},
};

static PySequenceMethods sequence_methods = {
    .sq_length = (lenfunc)states_length,
    .sq_item = (ssizeargfunc)states_item,
};

static PyTypeObject states_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "slovoform.network._states.States",
    .tp_basicsize = sizeof(States),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = new_states,
    .tp_dealloc = (destructor)free_states,
    .tp_methods = methods,
    .tp_as_sequence = &sequence_methods,
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_states", .m_size = -1};

/* Make the module. Python calls this on import. */
PyMODINIT_FUNC PyInit__states(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &states_type) < 0) Py_CLEAR(module);
    return module;
}
