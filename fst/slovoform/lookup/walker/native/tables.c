/* Copy a `Tables` object into a Machine, trusting none of its sizes. */
#include "walker.h"

static int refuse(void) {
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, "the walker's tables do not fit");
    return 0;
}

static int64_t as_ticks(double weight) {
    return weight < 1e12 ? (int64_t)(weight > 0 ? weight * TICKS + 0.5 : 0) : INT64_MAX / 4;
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
        *symbol = (Symbol){(uint8_t)kinds[i], (uint8_t)manners[i], .text = {(uint32_t)letters.count, 0}};
        machine->has_spread_tags |= symbol->kind == FEATURE;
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

static int read_flags(Machine *machine, PyObject *flags) {
    for (uint32_t i = 0; i < machine->symbol_count; i++) {
        Symbol *symbol = &machine->symbols[i];
        if (symbol->kind != FLAG) continue;
        PyObject *place = PyLong_FromUnsignedLong(i), *flag = place ? PyDict_GetItemWithError(flags, place) : NULL;
        int operator;
        Py_XDECREF(place);
        if (!flag || !PyTuple_Check(flag) || !PyArg_ParseTuple(flag, "CIi", &operator, &symbol->flag.feature, &symbol->flag.value) ||
            symbol->flag.feature >= machine->symbol_count || symbol->flag.value < 0)
            return refuse();
        symbol->manner = (uint8_t)operator;
        if (symbol->flag.feature >= machine->flag_features) machine->flag_features = symbol->flag.feature + 1;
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
            uint32_t named[] = {(uint32_t)code, entry.folded & LETTER, entry.alternate};
            for (int i = 0; !filling && i < 3; i++)
                if (named[i] >= machine->character_count) machine->character_count = named[i] + 1;
        }
    }
    return 1;
}

static int read_letters(Machine *machine, const uint8_t *letters, uint32_t count) {
    Position *strict = machine->positions[0] = malloc((machine->character_count + 1) * sizeof *strict);
    Position *loose = machine->positions[1] = malloc((machine->character_count + 1) * sizeof *loose);
    if (!strict || !loose) return PyErr_NoMemory(), 0;
    /* A letter that the image lacks has the key of arcs that read none. */
    for (uint32_t code = 0; code < machine->character_count; code++) strict[code] = (Position){code, code, 0, GATE_KEY, GATE_KEY, 0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t letter = load32(letters + 4 * (size_t)i);
        uint8_t key = (uint8_t)(1 + i % LETTER_KEYS);
        if (letter >= FIRST_SYMBOL) return refuse();
        if (i < LETTER_KEYS) machine->letters[key] = letter, machine->copying[key] = (Pair){letter, letter, PLAIN};
        uint32_t bits = letter_bit(key, FIRST_BITS) | letter_bit(key, SECOND_BITS) << FIRST_BITS;
        if (letter < machine->character_count) strict[letter] = (Position){letter, letter, bits, key, key, i < LETTER_KEYS};
    }
    for (uint32_t code = 0; code < machine->character_count; code++) {
        uint32_t other = machine->characters[code].alternate;
        loose[code] = strict[code];
        if (other) loose[code] = (Position){code, other, strict[code].bits | strict[other].bits, strict[code].key, strict[other].key, 0};
    }
    return 1;
}

static int read_pairs(Machine *machine, const uint8_t *pairs, uint32_t count, size_t room) {
    if (!(machine->image.pairs = malloc(room * sizeof(Pair)))) return PyErr_NoMemory(), 0;
    for (size_t i = 0; i < room; i++) {
        Pair pair = {0, 0, PLAIN};
        if (i && i < count) pair.upper = load32(pairs + 8 * i), pair.lower = load32(pairs + 8 * i + 4);
        if (pair.lower >= FIRST_SYMBOL || pair.upper >= FIRST_SYMBOL + machine->symbol_count) return refuse();
        if (pair.upper >= FIRST_SYMBOL) pair.kind = machine->symbols[pair.upper - FIRST_SYMBOL].kind;
        machine->image.pairs[i] = pair;
    }
    return 1;
}

static int read_image(Machine *machine, const Py_buffer *view) {
    Image *image = &machine->image;
    ImageHeader header;
    if ((size_t)view->len < sizeof header) return refuse();
    memcpy(&header, view->buf, sizeof header);
    uint64_t pairs_at = sizeof header + 4ull * header.letter_count, weights_at = pairs_at + 8ull * header.pair_count;
    uint64_t states_at = weights_at + 4ull * header.weight_count;
    unsigned bits = 0u + header.target_bits + header.weight_bits + header.pair_bits;
    if (header.magic != IMAGE_MAGIC || states_at + header.states_size + IMAGE_PADDING != (uint64_t)view->len ||
        bits > 63 || header.target_bits > 31 || header.states_size >> header.target_bits)
        return refuse();
    uint64_t pair_room = 1ull << header.pair_bits, weight_room = 1ull << header.weight_bits;
    if (header.pair_count > pair_room || pair_room > 2ull * header.pair_count ||
        header.weight_count > weight_room || weight_room > 2ull * header.weight_count)
        return refuse();
    const uint8_t *data = view->buf;
    *image = (Image){data + states_at, header.states_size, (1ull << header.target_bits) - 1, weight_room - 1,
                     .start = header.start, .target_bits = header.target_bits, .pair_shift = bits - header.pair_bits};
    for (unsigned flags = 0; flags < 256; flags++) {
        uint8_t width = (uint8_t)record_width(flags);
        machine->shapes[flags] = (Shape){(1ull << (8u * width < bits ? 8u * width : bits)) - 1, width ? 0 : (uint32_t)image->target_mask,
                                         (uint8_t)flags, (uint8_t)head_size(flags), width, 1 + width};
        machine->copying[flags].kind = PLAIN;
    }
    if (!(image->weights = calloc((size_t)weight_room, sizeof(double)))) return PyErr_NoMemory(), 0;
    for (size_t i = 0; i < header.weight_count; i++) {
        float weight;
        memcpy(&weight, data + weights_at + 4 * i, sizeof weight);
        image->weights[i] = weight;
    }
    return read_letters(machine, data + sizeof header, header.letter_count) &&
           read_pairs(machine, data + pairs_at, header.pair_count, (size_t)pair_room);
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
        tier->retries = i > 0 && PyUnicode_CompareWithASCIIString(source, "lexicon") == 0;
        if (tier->retries) self->machine.tiers[0].loose = 0;
        if (tier->gate) find_entry(&self->machine, tier);
        self->sources[self->machine.tier_count++] = Py_NewRef(source);
    }
    return 1;
}

int read_tables(Walker *self, PyObject *tables) {
    Machine *machine = &self->machine;
    PyObject *characters, *tiers, *case_costs, *flags;
    const char *kinds, *manners;
    Py_ssize_t count, manner_count;
    double marked_cost;
    /* The objects are borrowed from `tables`, which the walker keeps. */
    self->tables = Py_NewRef(tables);
    if (!PyArg_ParseTuple(tables, "y*y*y#y#O!O!O!O!dOOO!OOO!p", &self->image, &self->guard, &kinds, &count, &manners,
                          &manner_count, &PyTuple_Type, &self->texts, &PyDict_Type, &characters, &PyTuple_Type,
                          &tiers, &PyTuple_Type, &case_costs, &marked_cost, &self->tag_of, &self->cells_of,
                          &PyType_Type, &self->reading_type, &self->fail, &self->spread_tags, &PyDict_Type, &flags,
                          &machine->is_cyclic)) {
        self->image = self->guard = (Py_buffer){0};
        return 0;
    }
    if (self->guard.len != sizeof self->stamp) return refuse();
    memcpy(&self->stamp, self->guard.buf, sizeof self->stamp);
    if (manner_count != count || PyTuple_GET_SIZE(self->texts) != count || count > INT32_MAX ||
        PyTuple_GET_SIZE(case_costs) != 12 ||
        ((PyTypeObject *)self->reading_type)->tp_dictoffset ||
        !PyType_IsSubtype((PyTypeObject *)self->reading_type, &PyTuple_Type))
        return refuse();
    for (int i = 0; i < 12; i++)
        machine->case_costs[i / 4][i % 4] = as_ticks(PyFloat_AsDouble(PyTuple_GET_ITEM(case_costs, i)));
    machine->marked_cost = as_ticks(marked_cost);
    return !PyErr_Occurred() && (self->rule_source = PyUnicode_InternFromString("rule")) &&
           read_symbols(self, kinds, manners, count) && read_flags(machine, flags) &&
           read_characters(machine, characters) && read_image(machine, &self->image) && read_tiers(self, tiers);
}
