/* Copy a `Tables` object into a Machine, trusting none of its sizes. */
#include "walker.h"

static int refuse(void) {
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, "the walker's tables do not fit");
    return 0;
}

static int64_t as_ticks(double weight) {
    return weight < 1e12 ? (int64_t)(weight > 0 ? weight * TICKS + 0.5 : 0) : INT64_MAX / 4;
}

static void set_member(Fst *fst, long long start, const Py_buffer *views) {
    *fst = (Fst){views[0].buf, views[1].buf, (uint64_t)views[0].len / STATE_SIZE,
                 (uint64_t)views[1].len / ARC_SIZE, start};
}

static int read_symbols(Walker *self, const char *kinds, const char *manners, Py_ssize_t count) {
    Machine *machine = &self->machine;
    VECTOR(uint32_t) letters = {0};
    machine->symbols = calloc((size_t)count + 1, sizeof(Symbol));
    self->tags = calloc((size_t)count + 1, sizeof(Tag));
    if (!machine->symbols || !self->tags || !RESERVE(letters, 1)) return PyErr_NoMemory(), 0;
    machine->symbol_count = (uint32_t)count;
    machine->symbol_letters = letters.items;
    for (Py_ssize_t i = 0; i < count; i++) {
        PyObject *text = PyTuple_GET_ITEM(self->texts, i);
        if (!PyUnicode_Check(text)) return refuse();
        Symbol *symbol = &machine->symbols[i];
        *symbol = (Symbol){(uint8_t)kinds[i], (uint8_t)manners[i], {(uint32_t)letters.count, 0}};
        if (symbol->kind != BASE && symbol->kind != OWN && symbol->kind != TAIL) continue;
        size_t length = (size_t)PyUnicode_GET_LENGTH(text);
        if (letters.count + length > MAX_LETTERS) return refuse();
        if (!RESERVE(letters, length)) return PyErr_NoMemory(), 0;
        machine->symbol_letters = letters.items;
        symbol->text.length = (uint32_t)length;
        for (size_t j = 0; j < length; j++) letters.items[letters.count++] = PyUnicode_READ_CHAR(text, j);
    }
    return 1;
}

static int read_characters(Machine *machine, PyObject *characters) {
    PyObject *key, *value;
    for (int filling = 0; filling < 2; filling++) {
        if (filling && !(machine->characters = calloc(machine->character_count + 1, sizeof(Character))))
            return PyErr_NoMemory(), 0;
        for (Py_ssize_t at = 0; PyDict_Next(characters, &at, &key, &value);) {
            Character entry;
            unsigned long code = PyLong_Check(key) ? PyLong_AsUnsignedLong(key) : FIRST_SYMBOL;
            if (code >= FIRST_SYMBOL || !PyTuple_Check(value) ||
                !PyArg_ParseTuple(value, "III", &entry.folded, &entry.capital, &entry.alternate) ||
                (entry.folded & LETTER) >= FIRST_SYMBOL || entry.capital >= FIRST_SYMBOL ||
                entry.alternate >= FIRST_SYMBOL)
                return refuse();
            if (filling && code < machine->character_count) machine->characters[code] = entry;
            if (!filling && code >= machine->character_count) machine->character_count = (uint32_t)code + 1;
        }
    }
    return 1;
}

static int read_tiers(Walker *self, PyObject *tiers) {
    if (PyTuple_GET_SIZE(tiers) > MAX_TIERS) return refuse();
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(tiers); i++) {
        Tier *tier = &self->machine.tiers[i];
        PyObject *source, *item = PyTuple_GET_ITEM(tiers, i);
        double beams[2], name_cost;
        if (!PyTuple_Check(item) || !PyArg_ParseTuple(item, "IUddppppd", &tier->gate, &source, &beams[0],
                                                      &beams[1], &tier->by_base, &tier->loose, &tier->details,
                                                      &tier->binding, &name_cost))
            return refuse();
        tier->beams[0] = as_ticks(beams[0]), tier->beams[1] = as_ticks(beams[1]);
        tier->name_cost = as_ticks(name_cost);
        tier->details = tier->details && i > 0;
        self->sources[self->machine.tier_count++] = Py_NewRef(source);
    }
    return 1;
}

int read_tables(Walker *self, PyObject *tables) {
    Machine *machine = &self->machine;
    Py_buffer *views = self->views;
    PyObject *characters, *tiers, *case_costs;
    const char *kinds, *manners;
    Py_ssize_t count, manner_count;
    long long starts[2];
    double marked_cost;
    /* The objects are borrowed from `tables`, which the walker keeps. */
    self->tables = Py_NewRef(tables);
    if (!PyArg_ParseTuple(tables, "(Ly*y*)(Ly*y*)y*y#y#O!O!O!O!dOO!O", &starts[0], &views[0], &views[1],
                          &starts[1], &views[2], &views[3], &views[4], &kinds, &count, &manners, &manner_count,
                          &PyTuple_Type, &self->texts, &PyDict_Type, &characters, &PyTuple_Type, &tiers,
                          &PyTuple_Type, &case_costs, &marked_cost, &self->tag_of, &PyType_Type,
                          &self->reading_type, &self->fail)) {
        memset(self->views, 0, sizeof self->views);
        return 0;
    }
    set_member(&machine->members[0], starts[0], views);
    set_member(&machine->members[1], starts[1], views + 2);
    if ((uint64_t)views[4].len == 8 * machine->members[0].arc_count + 4 * machine->members[1].state_count) {
        machine->arc_lookahead = views[4].buf;
        machine->state_lookahead = machine->arc_lookahead + 8 * machine->members[0].arc_count;
    }
    if (manner_count != count || PyTuple_GET_SIZE(self->texts) != count || count > INT32_MAX ||
        PyTuple_GET_SIZE(case_costs) != 12 ||
        ((PyTypeObject *)self->reading_type)->tp_dictoffset ||
        !PyType_IsSubtype((PyTypeObject *)self->reading_type, &PyTuple_Type))
        return refuse();
    for (int i = 0; i < 12; i++)
        machine->case_costs[i / 4][i % 4] = as_ticks(PyFloat_AsDouble(PyTuple_GET_ITEM(case_costs, i)));
    machine->marked_cost = as_ticks(marked_cost);
    return !PyErr_Occurred() && (self->rule_source = PyUnicode_InternFromString("rule")) &&
           read_symbols(self, kinds, manners, count) && read_characters(machine, characters) &&
           read_tiers(self, tiers);
}
