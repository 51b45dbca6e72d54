/* The module `slovoform.archive._packer`: from a const transducer to a lookup image. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "packer.h"

enum { MANY_SILENT_ARCS = 4 };
typedef enum { OK, NO_MEMORY, TOO_LARGE } Status;
/* An arc on its way into the image. */
typedef struct { uint64_t record; float weight; uint32_t place; uint8_t key, is_loop; } Packed;

typedef struct {
    Fst fst;
    Census letters, pairs, weights;
    ImageHeader header;
    uint8_t *keys, *flags;       /* For each arc, and for each state. */
    uint64_t *labels;            /* For each arc, its record without the target. */
    uint32_t *order, *offsets;
    Lookahead *lookahead;
    Packed *row;                 /* The arcs of one state. */
} Packer;

static uint8_t bits_for(uint64_t number) {
    uint8_t bits = 0;
    for (; number; number >>= 1) bits++;
    return bits;
}

static int is_sound(const Fst *fst) {
    uint64_t arcs = 0;
    for (uint32_t i = 0; i < fst->state_count; i++) {
        if ((uint64_t)fst->states[i].first + fst->states[i].count > fst->arc_count) return 0;
        arcs += fst->states[i].count;
    }
    for (const Arc *arc = fst->arcs; arc < fst->arcs + fst->arc_count; arc++)
        if (arc->target >= fst->state_count || arc->lower >= FIRST_SYMBOL ||
            (arc->upper >= FIRST_SYMBOL && arc->upper - FIRST_SYMBOL >= fst->symbol_count))
            return 0;
    return arcs <= fst->arc_count && (fst->start == NO_STATE || fst->start < fst->state_count);
}

static int find_keys(Packer *self) {
    const Fst *fst = &self->fst;
    for (uint32_t i = 0; i < fst->arc_count; i++)
        if (fst->arcs[i].lower && !count_use(&self->letters, fst->arcs[i].lower, 1)) return 0;
    if (!rank_values(&self->letters)) return 0;
    for (uint32_t i = 0; i < fst->arc_count; i++) {
        const Arc *arc = &fst->arcs[i];
        int kind = kind_of(fst, arc->upper);
        self->keys[i] = arc->lower ? (uint8_t)(1 + rank_of(&self->letters, arc->lower) % LETTER_KEYS)
                        : kind == TAG ? TAG_KEY : kind == SOURCE ? GATE_KEY : SILENT_KEY;
    }
    return 1;
}

/* Pair 0 copies the letter that its key names. No other pair has this value. */
#define COPYING UINT64_MAX

static uint64_t pair_value(const Packer *self, uint32_t number) {
    const Arc *arc = &self->fst.arcs[number];
    int copies = arc->lower && arc->upper == arc->lower && self->letters.by_rank[self->keys[number] - 1] == arc->lower;
    return copies ? COPYING : (uint64_t)arc->lower << 32 | arc->upper;
}

static uint64_t weight_value(const Arc *arc) { return load32((const uint8_t *)&arc->weight); }

static int number_labels(Packer *self) {
    const Fst *fst = &self->fst;
    int ok = count_use(&self->pairs, COPYING, UINT32_MAX) && count_use(&self->weights, 0, UINT32_MAX);
    for (uint32_t i = 0; ok && i < fst->arc_count; i++)
        ok = count_use(&self->pairs, pair_value(self, i), 1) && count_use(&self->weights, weight_value(&fst->arcs[i]), 1);
    if (!ok || !rank_values(&self->pairs) || !rank_values(&self->weights)) return 0;
    self->header.weight_bits = bits_for(self->weights.count - 1);
    self->header.pair_bits = bits_for(self->pairs.count - 1);
    for (uint32_t i = 0; i < fst->arc_count; i++) {
        uint64_t pair = rank_of(&self->pairs, pair_value(self, i));
        self->labels[i] = pair << self->header.weight_bits | rank_of(&self->weights, weight_value(&fst->arcs[i]));
        if (pair) self->flags[fst->arcs[i].target] |= HAS_GENERATION_LOOKAHEAD;
    }
    return 1;
}

static uint32_t silent_arcs(const Packer *self, const State *state) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < state->count; i++) count += self->keys[state->first + i] == SILENT_KEY;
    return count;
}

/* The lookahead of a few silent arcs is read from their targets, which many arcs share. That of
 * many stands in a row, where the walker tests them all at once. */
static void place_lookahead(Packer *self) {
    const Fst *fst = &self->fst;
    for (uint32_t number = 0; number < fst->state_count; number++) {
        const State *state = &fst->states[number];
        if (silent_arcs(self, state) >= MANY_SILENT_ARCS) self->flags[number] |= HAS_ARC_LOOKAHEAD;
        else
            for (uint32_t i = state->first; i < state->first + state->count; i++)
                if (self->keys[i] == SILENT_KEY) self->flags[fst->arcs[i].target] |= HAS_ANALYSIS_LOOKAHEAD;
    }
}

/* Give each state its offset and the width of its records, and return the size of them all. */
static uint64_t lay_out(Packer *self) {
    const Fst *fst = &self->fst;
    uint64_t size = 0;
    self->header.arc_count = 0;
    for (uint32_t i = 0; i < self->header.state_count; i++) {
        uint32_t number = self->order[i];
        const State *state = &fst->states[number];
        uint64_t labels = 0;
        for (uint32_t j = 0; j < state->count; j++) labels |= self->labels[state->first + j];
        /* A lone arc that only copies a letter and leads to the next state needs no record. */
        int runs_on = state->count == 1 && !labels && i + 1 < self->header.state_count &&
                      fst->arcs[state->first].target == self->order[i + 1];
        unsigned bytes = (self->header.target_bits + bits_for(labels) + 7u) / 8, width = runs_on ? 0 : bytes > 2 ? bytes - 1 : 1;
        unsigned flags = (self->flags[number] & ~RECORD_WIDTH) | width | (state->final < INFINITY ? IS_FINAL : 0) |
                         (state->count > UINT8_MAX ? HAS_LONG_COUNT : 0);
        self->flags[number] = (uint8_t)flags, self->offsets[number] = (uint32_t)size;
        self->header.arc_count += state->count;
        size += head_size(flags) + (uint64_t)state->count * (1 + record_width(flags));
        if (flags & HAS_ARC_LOOKAHEAD) size += 4ull * silent_arcs(self, state);
    }
    return size;
}

static Status prepare(Packer *self) {
    ImageHeader *header = &self->header;
    size_t states = (size_t)self->fst.state_count + 1, arcs = (size_t)self->fst.arc_count + 1, widest = 1;
    for (uint32_t i = 0; i < self->fst.state_count; i++)
        if (self->fst.states[i].count > widest) widest = self->fst.states[i].count;
    if (!(self->keys = malloc(arcs)) || !(self->flags = calloc(states, 1)) ||
        !(self->order = likeliest_first(&self->fst, &header->state_count)) || !find_keys(self) ||
        !(self->lookahead = find_lookahead(&self->fst, self->keys)) ||
        !(self->labels = malloc(arcs * sizeof *self->labels)) || !number_labels(self) ||
        !(self->offsets = malloc(states * sizeof *self->offsets)) || !(self->row = malloc(widest * sizeof *self->row)))
        return NO_MEMORY;
    place_lookahead(self);
    /* Wider offsets make the states larger, which may call for wider offsets. */
    for (uint64_t size = arcs; size >> header->target_bits; header->states_size = (uint32_t)(size = lay_out(self))) {
        header->target_bits = bits_for(size);
        if (header->target_bits > 31 || header->target_bits + header->weight_bits + header->pair_bits > 63) return TOO_LARGE;
    }
    header->magic = IMAGE_MAGIC;
    header->start = self->fst.start == NO_STATE ? NO_STATE : self->offsets[self->fst.start];
    header->letter_count = (uint32_t)self->letters.count, header->pair_count = (uint32_t)self->pairs.count;
    header->weight_count = (uint32_t)self->weights.count;
    return OK;
}

/* Of arcs with one key a walk tries the last first. That is the lightest, and a guesser's loop
 * comes after all, so that a good result is soon there to bound the rest. */
static int in_walking_order(const void *left, const void *right) {
    const Packed *a = left, *b = right;
    if (a->key != b->key) return a->key - b->key;
    if (a->is_loop != b->is_loop) return b->is_loop - a->is_loop;
    if (a->weight != b->weight) return a->weight > b->weight ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

static uint8_t *put(uint8_t *to, const void *bytes, size_t size) { return (uint8_t *)memcpy(to, bytes, size) + size; }

static uint8_t *put_state(const Packer *self, uint32_t number, uint8_t *to) {
    const State *state = &self->fst.states[number];
    unsigned flags = self->flags[number];
    *to++ = (uint8_t)flags, *to++ = (uint8_t)state->count;
    if (flags & HAS_ANALYSIS_LOOKAHEAD) to = put(to, &self->lookahead[number].analysis, 4);
    if (flags & HAS_GENERATION_LOOKAHEAD) to = put(to, &self->lookahead[number].generation, 4);
    if (flags & IS_FINAL) to = put(to, &state->final, 4);
    if (flags & HAS_LONG_COUNT) to = put(to, &state->count, 4);
    for (uint32_t i = 0, place = state->first; i < state->count; i++, place++) {
        const Arc *arc = &self->fst.arcs[place];
        uint64_t record = self->labels[place] << self->header.target_bits | self->offsets[arc->target];
        float weight = isnan(arc->weight) ? 0 : arc->weight;
        self->row[i] = (Packed){record, weight, place, self->keys[place], arc->target == number};
    }
    qsort(self->row, state->count, sizeof *self->row, in_walking_order);
    for (uint32_t i = 0; i < state->count; i++) *to++ = self->row[i].key;
    for (uint32_t i = 0; i < state->count; i++) to = put(to, &self->row[i].record, record_width(flags));
    for (uint32_t i = 0; flags & HAS_ARC_LOOKAHEAD && i < state->count && self->row[i].key == SILENT_KEY; i++)
        to = put(to, &self->lookahead[self->fst.arcs[self->row[i].place].target].analysis, 4);
    return to;
}

static void write_image(const Packer *self, uint8_t *to) {
    to = put(to, &self->header, sizeof self->header);
    for (size_t i = 0; i < self->letters.count; i++) to = put(to, &self->letters.by_rank[i], 4);
    for (size_t i = 0; i < self->pairs.count; i++) to = put(to, i ? &self->pairs.by_rank[i] : &(uint64_t){0}, 8);
    for (size_t i = 0; i < self->weights.count; i++) to = put(to, &self->weights.by_rank[i], 4);
    for (uint32_t i = 0; i < self->header.state_count; i++) to = put_state(self, self->order[i], to);
    memset(to, 0, IMAGE_PADDING);
}

static PyObject *packed(Packer *self) {
    Status status;
    if (!is_sound(&self->fst)) return PyErr_Format(PyExc_ValueError, "an arc leads out of its transducer");
    Py_BEGIN_ALLOW_THREADS
    status = prepare(self);
    Py_END_ALLOW_THREADS
    if (status) return status == NO_MEMORY ? PyErr_NoMemory() : PyErr_Format(PyExc_OverflowError, "too large");
    size_t tables = 4 * self->letters.count + 8 * self->pairs.count + 4 * self->weights.count;
    size_t size = sizeof self->header + tables + self->header.states_size + IMAGE_PADDING;
    PyObject *image = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)size);
    if (image) write_image(self, (uint8_t *)PyBytes_AS_STRING(image));
    return image;
}

/* The records are read in place, so one that lies askew in its file is copied first. */
static const void *aligned(const Py_buffer *view, void **copy) {
    if ((uintptr_t)view->buf % 4 == 0) return view->buf;
    *copy = malloc((size_t)view->len + 1);
    return *copy ? memcpy(*copy, view->buf, (size_t)view->len) : NULL;
}

static PyObject *pack(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer states, arcs, kinds, initials;
    long long start;
    void *copies[3] = {0};
    if (!PyArg_ParseTuple(args, "Ly*y*y*y*", &start, &states, &arcs, &kinds, &initials)) return NULL;
    Packer self = {.fst = {aligned(&states, &copies[0]), aligned(&arcs, &copies[1]),
                           (uint32_t)((size_t)states.len / sizeof(State)), (uint32_t)((size_t)arcs.len / sizeof(Arc)),
                           (uint32_t)start, (uint32_t)kinds.len, kinds.buf, aligned(&initials, &copies[2])}};
    PyObject *image = NULL;
    if (!self.fst.states || !self.fst.arcs || !self.fst.initials) PyErr_NoMemory();
    else if (initials.len != 4 * kinds.len) PyErr_SetString(PyExc_ValueError, "the tables of symbols differ in length");
    else image = packed(&self);
    free_census(&self.letters), free_census(&self.pairs), free_census(&self.weights);
    free(self.keys), free(self.flags), free(self.labels), free(self.order), free(self.offsets);
    free(self.lookahead), free(self.row), free(copies[0]), free(copies[1]), free(copies[2]);
    PyBuffer_Release(&states), PyBuffer_Release(&arcs), PyBuffer_Release(&kinds), PyBuffer_Release(&initials);
    return image;
}

static PyMethodDef methods[] = {{"pack", pack, METH_VARARGS, "pack(start, states, arcs, kinds, initials)"}, {0}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_packer", .m_size = -1, .m_methods = methods};

PyMODINIT_FUNC PyInit__packer(void) { return PyModule_Create(&definition); }
