/* Write states and arcs as the records of an OpenFst const transducer. */
#include "states.h"

#include "../../io/native/openfst.h"

/* The states that can be reached from one, numbered anew. */
typedef struct {
    uint32_t *order;    /* Their old numbers, breadth first. */
    uint32_t *places;   /* By old number, one more than the new one, or 0 if it is not reached. */
    size_t state_count; /* How many they are. */
    size_t arc_count;   /* How many arcs they have. */
} Reachable;

/* Give a state the next new number, unless it has one. */
static void reach(Reachable *reachable, uint32_t number) {
    if (reachable->places[number]) return;
    reachable->order[reachable->state_count++] = number;
    reachable->places[number] = (uint32_t)reachable->state_count;
}

/* Fill an empty Reachable. The caller frees its arrays, even if this fails. */
static bool find_reachable(const States *self, uint32_t start, Reachable *reachable) {
    reachable->order = malloc(self->states.count * sizeof *reachable->order);
    reachable->places = calloc(self->states.count, sizeof *reachable->places);
    if (!reachable->order || !reachable->places) return out_of_memory();
    reach(reachable, start);
    for (size_t i = 0; i < reachable->state_count; i++) {
        const State state = self->states.items[reachable->order[i]];
        reachable->arc_count += state.arc_count;
        for (uint32_t j = 0; j < state.arc_count; j++) {
            const uint32_t target = self->arcs.items[state.first_arc + j].target;
            if (!check_state(self, target)) return false;
            reach(reachable, target);
        }
    }
    return true;
}

/* Replace the content of `sorted` with the arcs of a state, sorted by their labels. */
static bool sort_arcs(const States *self, const State *state, Arcs *sorted) {
    sorted->count = 0;
    if (!RESERVE(*sorted, state->arc_count)) return false;
    sorted->count = state->arc_count;
    memcpy(sorted->items, self->arcs.items + state->first_arc, sorted->count * sizeof(Arc));
    if (sorted->count > 1) qsort(sorted->items, sorted->count, sizeof(Arc), compare_arcs);
    return true;
}

/* Write the records of a state's arcs where its own record says, and count its epsilons there. */
static void write_arcs(const Arcs *sorted, const Reachable *reachable, StateRecord *state,
                       char *arc_bytes) {
    for (size_t i = 0; i < sorted->count; i++) {
        const Arc *arc = &sorted->items[i];
        const ArcRecord record = {
            .upper = arc->upper,
            .lower = arc->lower,
            .weight = (float)arc->weight,
            .target = reachable->places[arc->target] - 1,
        };
        memcpy(arc_bytes + (state->first_arc + i) * sizeof record, &record, sizeof record);
        if (!arc->upper) state->input_epsilons++;
        if (!arc->lower) state->output_epsilons++;
    }
}

/* Write the records of all reachable states and of their arcs, to memory that has room. */
static bool write_records(const States *self, const Reachable *reachable, char *state_bytes,
                          char *arc_bytes) {
    Arcs sorted = {0};
    uint32_t first_arc = 0;
    bool ok = true;
    for (size_t i = 0; i < reachable->state_count; i++) {
        const State *state = &self->states.items[reachable->order[i]];
        ok = sort_arcs(self, state, &sorted);
        if (!ok) break;
        StateRecord record = {
            .final = (float)state->final,
            .first_arc = first_arc,
            .arc_count = state->arc_count,
        };
        write_arcs(&sorted, reachable, &record, arc_bytes);
        memcpy(state_bytes + i * sizeof record, &record, sizeof record);
        first_arc += state->arc_count;
    }
    free(sorted.items);
    return ok;
}

/* Make the tuple that `make_records` gives. */
static PyObject *records_of(const States *self, const Reachable *reachable) {
    const size_t states_size = reachable->state_count * sizeof(StateRecord);
    const size_t arcs_size = reachable->arc_count * sizeof(ArcRecord);
    PyObject *states = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)states_size);
    if (!states) return NULL;
    PyObject *arcs = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)arcs_size);
    PyObject *both = NULL;
    if (arcs && write_records(self, reachable, PyBytes_AS_STRING(states), PyBytes_AS_STRING(arcs)))
        both = PyTuple_Pack(2, states, arcs);
    Py_DECREF(states);
    Py_XDECREF(arcs);
    return both;
}

PyObject *make_records(const States *self, uint32_t start) {
    Reachable reachable = {0};
    PyObject *both = find_reachable(self, start, &reachable) ? records_of(self, &reachable) : NULL;
    free(reachable.order);
    free(reachable.places);
    return both;
}
