/* The states of a transducer under construction. `States` in trie_builder.py is the Python twin. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>
#include <stdint.h>

enum { FIRST_PAIR = 0xF0000, FIRST_SLOT_COUNT = 64 };

typedef struct { uint32_t upper, lower, target, unused; double weight; } Arc;
typedef struct { uint32_t first, count; double final; } State;
typedef struct { uint32_t upper, lower; } Pair;
typedef struct { uint32_t hash, state; } Slot; /* State 0 is never shared, and marks a free slot. */
typedef struct { const Py_UCS4 *key; size_t length; Arc arc; } Path;

/* The records of an OpenFst const transducer. */
typedef struct { float final; uint32_t first, count, epsilons[2]; } ConstState;
typedef struct { uint32_t upper, lower; float weight; uint32_t target; } ConstArc;

#define LIST(Item) struct { Item *items; size_t count, room; }
typedef LIST(Arc) Arcs;

typedef struct {
    PyObject_HEAD
    LIST(State) states;
    LIST(Pair) pairs;
    Arcs arcs;
    Slot *slots;
    size_t slot_count, shared_count;
} States;

/* Functions that return int return 0 when they have raised an exception. */
static int grow(void *items, size_t *room, size_t needed, size_t size) {
    void *old, *grown;
    memcpy(&old, items, sizeof old);
    if (old && needed <= *room) return 1;
    size_t wanted = needed + needed / 2 + 16;
    if (wanted > UINT32_MAX || !(grown = realloc(old, wanted * size))) return PyErr_NoMemory(), 0;
    memcpy(items, &grown, sizeof grown);
    *room = wanted;
    return 1;
}
#define RESERVE(list, more) grow(&(list).items, &(list).room, (list).count + (more), sizeof *(list).items)
#define APPEND(list, item) (RESERVE(list, 1) && ((list).items[(list).count++] = (item), 1))

static int read_arc(PyObject *tuple, Arc *arc) {
    *arc = (Arc){0};
    if (!PyTuple_Check(tuple)) return PyErr_SetString(PyExc_TypeError, "an arc is a tuple"), 0;
    return PyArg_ParseTuple(tuple, "IIdI", &arc->upper, &arc->lower, &arc->weight, &arc->target);
}

static int arc_order(const void *left, const void *right) {
    const Arc *a = left, *b = right;
    if (a->upper != b->upper) return a->upper < b->upper ? -1 : 1;
    if (a->lower != b->lower) return a->lower < b->lower ? -1 : 1;
    if (a->weight != b->weight) return a->weight < b->weight ? -1 : 1;
    return (a->target > b->target) - (a->target < b->target);
}

static size_t shared_length(const Path *a, const Path *b) {
    size_t at = 0;
    while (at < a->length && at < b->length && a->key[at] == b->key[at]) at++;
    return at;
}

static int path_order(const void *left, const void *right) {
    const Path *a = left, *b = right;
    size_t at = shared_length(a, b);
    if (at < a->length && at < b->length) return a->key[at] < b->key[at] ? -1 : 1;
    if (a->length != b->length) return a->length < b->length ? -1 : 1;
    return arc_order(&a->arc, &b->arc);
}

static int add_state(States *self, const Arc *arcs, size_t count, double final) {
    State state = {(uint32_t)self->arcs.count, (uint32_t)count, final};
    if (!RESERVE(self->arcs, count) || !APPEND(self->states, state)) return 0;
    for (size_t i = 0; i < count; i++) self->arcs.items[self->arcs.count++] = arcs[i];
    return 1;
}

static uint32_t hash_of(const Arc *arcs, size_t count) {
    uint64_t hash = 0, word;
    for (size_t at = 0; at < count * sizeof *arcs; at += sizeof word) {
        memcpy(&word, (const char *)arcs + at, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * 0x9E3779B97F4A7C15u;
    }
    return (uint32_t)(hash >> 32);
}

static int double_slots(States *self) {
    size_t count = self->slot_count ? 2 * self->slot_count : FIRST_SLOT_COUNT;
    Slot *slots = calloc(count, sizeof *slots);
    if (!slots) return PyErr_NoMemory(), 0;
    for (size_t i = 0; i < self->slot_count; i++) {
        if (!self->slots[i].state) continue;
        size_t at = self->slots[i].hash & (count - 1);
        while (slots[at].state) at = (at + 1) & (count - 1);
        slots[at] = self->slots[i];
    }
    free(self->slots);
    self->slots = slots, self->slot_count = count;
    return 1;
}

/* Take the least weight off the arcs, and give `entry` that weight and the one state that has them. */
static int finish(States *self, Arc *arcs, size_t count, Arc *entry) {
    double least = arcs[0].weight;
    for (size_t i = 1; i < count; i++) least = arcs[i].weight < least ? arcs[i].weight : least;
    /* Adding zero turns -0.0 into 0.0, so that equal arcs have equal bytes. */
    for (size_t i = 0; i < count; i++) arcs[i].weight = arcs[i].weight - least + 0.0;
    if (2 * self->shared_count >= self->slot_count && !double_slots(self)) return 0;
    uint32_t hash = hash_of(arcs, count);
    size_t at = hash & (self->slot_count - 1);
    for (; self->slots[at].state; at = (at + 1) & (self->slot_count - 1)) {
        const State *state = &self->states.items[self->slots[at].state];
        if (self->slots[at].hash == hash && state->count == count &&
            !memcmp(self->arcs.items + state->first, arcs, count * sizeof *arcs))
            break;
    }
    if (!self->slots[at].state) {
        if (!add_state(self, arcs, count, INFINITY)) return 0;
        self->slots[at] = (Slot){hash, (uint32_t)self->states.count - 1};
        self->shared_count++;
    }
    entry->weight = least, entry->target = self->slots[at].state;
    return 1;
}

static Arc arc_for(const States *self, Py_UCS4 character) {
    if (character < FIRST_PAIR || character - FIRST_PAIR >= self->pairs.count)
        return (Arc){.upper = character, .lower = character};
    Pair pair = self->pairs.items[character - FIRST_PAIR];
    return (Arc){.upper = pair.upper, .lower = pair.lower};
}

/* The paths are sorted. The arcs of the unfinished states along the last key stand on one stack. */
static int build_trie(States *self, const Path *paths, size_t count, Arc *root) {
    Arcs stack = {0};
    LIST(size_t) starts = {0}; /* Of each unfinished state but the root. */
    int ok = 1;
    for (size_t i = 0; ok && i < count; i++) {
        while (ok && starts.count < paths[i].length) ok = APPEND(starts, stack.count);
        ok = ok && APPEND(stack, paths[i].arc);
        size_t kept = i + 1 < count ? shared_length(&paths[i], &paths[i + 1]) : 0;
        while (ok && starts.count > kept) {
            size_t start = starts.items[--starts.count];
            Arc entry = arc_for(self, paths[i].key[starts.count]);
            ok = finish(self, stack.items + start, stack.count - start, &entry);
            stack.items[start] = entry, stack.count = start + 1;
        }
    }
    ok = ok && finish(self, stack.items, stack.count, root);
    free(stack.items), free(starts.items);
    return ok;
}

/* Making a path may build other tries, so all are read before any state is touched. */
static PyObject *trie(States *self, PyObject *iterable) {
    LIST(Path) paths = {0};
    LIST(Py_UCS4) keys = {0};
    PyObject *iterator = PyObject_GetIter(iterable), *item, *key, *arc;
    int ok = iterator != NULL;
    while (ok && (item = PyIter_Next(iterator))) {
        Path path = {0};
        ok = PyArg_ParseTuple(item, "UO", &key, &arc) && read_arc(arc, &path.arc);
        if (ok) path.length = (size_t)PyUnicode_GET_LENGTH(key);
        ok = ok && RESERVE(keys, path.length) && APPEND(paths, path) &&
             PyUnicode_AsUCS4(key, keys.items + keys.count, (Py_ssize_t)path.length, 0);
        keys.count += path.length;
        Py_DECREF(item);
    }
    Py_XDECREF(iterator);
    Arc root = {.target = (uint32_t)self->states.count};
    if (PyErr_Occurred()) {
        ok = 0;
    } else if (!paths.count) {
        ok = add_state(self, NULL, 0, INFINITY);
    } else {
        for (size_t i = 0, at = 0; i < paths.count; at += paths.items[i++].length) paths.items[i].key = keys.items + at;
        qsort(paths.items, paths.count, sizeof(Path), path_order);
        ok = build_trie(self, paths.items, paths.count, &root);
    }
    free(paths.items), free(keys.items);
    return ok ? Py_BuildValue("dI", root.weight, root.target) : NULL;
}

static PyObject *add(States *self, PyObject *args) {
    PyObject *given, *tuple;
    double final;
    if (!PyArg_ParseTuple(args, "Od", &given, &final) || !(tuple = PySequence_Tuple(given))) return NULL;
    Arcs arcs = {0};
    Arc arc;
    int ok = 1;
    for (Py_ssize_t i = 0; ok && i < PyTuple_GET_SIZE(tuple); i++)
        ok = read_arc(PyTuple_GET_ITEM(tuple, i), &arc) && APPEND(arcs, arc);
    ok = ok && add_state(self, arcs.items, arcs.count, final);
    free(arcs.items);
    Py_DECREF(tuple);
    return ok ? PyLong_FromSize_t(self->states.count - 1) : NULL;
}

static PyObject *add_pair(States *self, PyObject *args) {
    Pair pair;
    if (!PyArg_ParseTuple(args, "II", &pair.upper, &pair.lower) || !APPEND(self->pairs, pair)) return NULL;
    return PyUnicode_FromOrdinal((int)(FIRST_PAIR + self->pairs.count - 1));
}

static int has_state(const States *self, size_t number) {
    return number < self->states.count || (PyErr_SetString(PyExc_IndexError, "no such state"), 0);
}

static Py_ssize_t state_count(States *self) { return (Py_ssize_t)self->states.count; }

static PyObject *arcs_of(States *self, Py_ssize_t number) {
    if (!has_state(self, (size_t)number)) return NULL;
    State state = self->states.items[number];
    PyObject *arcs = PyTuple_New(state.count);
    for (uint32_t i = 0; arcs && i < state.count; i++) {
        Arc arc = self->arcs.items[state.first + i];
        PyObject *tuple = Py_BuildValue("IIdI", arc.upper, arc.lower, arc.weight, arc.target);
        if (tuple) PyTuple_SET_ITEM(arcs, i, tuple);
        else Py_CLEAR(arcs);
    }
    return arcs;
}

static PyObject *final_weight(States *self, PyObject *argument) {
    size_t number = PyLong_AsSize_t(argument);
    if (PyErr_Occurred() || !has_state(self, number)) return NULL;
    return PyFloat_FromDouble(self->states.items[number].final);
}

/* Fills `order` with the states that can be reached, and `places` with their places in it, from 1. */
static int reach(const States *self, size_t start, uint32_t *order, uint32_t *places, size_t *count, size_t *arc_count) {
    order[0] = (uint32_t)start, places[start] = 1, *count = 1, *arc_count = 0;
    for (size_t i = 0; i < *count; i++) {
        State state = self->states.items[order[i]];
        *arc_count += state.count;
        for (uint32_t j = state.first; j < state.first + state.count; j++) {
            uint32_t target = self->arcs.items[j].target;
            if (!has_state(self, target)) return 0;
            if (!places[target]) order[*count] = target, places[target] = (uint32_t)++*count;
        }
    }
    return 1;
}

static int write_records(const States *self, const uint32_t *order, const uint32_t *places, size_t count,
                         char *states, char *arcs) {
    Arcs row = {0};
    for (size_t i = 0, first = 0; i < count; i++) {
        State state = self->states.items[order[i]];
        ConstState record = {(float)state.final, (uint32_t)first, state.count, {0, 0}};
        if (!RESERVE(row, state.count)) return free(row.items), 0;
        memcpy(row.items, self->arcs.items + state.first, state.count * sizeof(Arc));
        qsort(row.items, state.count, sizeof(Arc), arc_order);
        for (const Arc *arc = row.items; arc < row.items + state.count; arc++) {
            ConstArc own = {arc->upper, arc->lower, (float)arc->weight, places[arc->target] - 1};
            memcpy(arcs + first++ * sizeof own, &own, sizeof own);
            record.epsilons[0] += !arc->upper, record.epsilons[1] += !arc->lower;
        }
        memcpy(states + i * sizeof record, &record, sizeof record);
    }
    return free(row.items), 1;
}

static PyObject *records(States *self, PyObject *argument) {
    size_t start = PyLong_AsSize_t(argument), count, arc_count;
    if (PyErr_Occurred() || !has_state(self, start)) return NULL;
    uint32_t *order = malloc(self->states.count * sizeof *order), *places = calloc(self->states.count, sizeof *places);
    PyObject *states = NULL, *arcs = NULL, *both = NULL;
    if (!order || !places) PyErr_NoMemory();
    else if (reach(self, start, order, places, &count, &arc_count) &&
             (states = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(count * sizeof(ConstState)))) &&
             (arcs = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(arc_count * sizeof(ConstArc)))) &&
             write_records(self, order, places, count, PyBytes_AS_STRING(states), PyBytes_AS_STRING(arcs)))
        both = PyTuple_Pack(2, states, arcs);
    Py_XDECREF(states);
    Py_XDECREF(arcs);
    free(order), free(places);
    return both;
}

static PyObject *new_states(PyTypeObject *type, PyObject *Py_UNUSED(args), PyObject *Py_UNUSED(keywords)) {
    States *self = (States *)type->tp_alloc(type, 0);
    if (self && !add_state(self, NULL, 0, 0.0)) Py_CLEAR(self);
    return (PyObject *)self;
}

static void free_states(States *self) {
    free(self->states.items), free(self->pairs.items), free(self->arcs.items), free(self->slots);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"add", (PyCFunction)add, METH_VARARGS, "add(arcs, final)"},
    {"add_pair", (PyCFunction)add_pair, METH_VARARGS, "add_pair(upper, lower)"},
    {"final_weight", (PyCFunction)final_weight, METH_O, "final_weight(state)"},
    {"records", (PyCFunction)records, METH_O, "records(start)"},
    {"trie", (PyCFunction)trie, METH_O, "trie(paths)"},
    {0},
};
static PySequenceMethods as_sequence = {.sq_length = (lenfunc)state_count, .sq_item = (ssizeargfunc)arcs_of};
static PyTypeObject StatesType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "slovoform.network._states.States",
    .tp_basicsize = sizeof(States),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = new_states,
    .tp_dealloc = (destructor)free_states,
    .tp_methods = methods,
    .tp_as_sequence = &as_sequence,
};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_states", .m_size = -1};

PyMODINIT_FUNC PyInit__states(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &StatesType) < 0) Py_CLEAR(module);
    return module;
}
