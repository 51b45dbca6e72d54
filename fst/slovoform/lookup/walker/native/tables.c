/* Copy the `WalkerTables` of ../tables.py into a walker.
 *
 * They come from an archive that may be damaged, so none of their sizes or numbers is trusted. */
#include "walker.h"

#include "state.h"

/* The fields of a `WalkerTables` that are needed only while it is read. All are borrowed. */
typedef struct {
    const char *kinds;          /* The kind of each symbol. */
    Py_ssize_t kind_count;      /* The length of `kinds`. */
    const char *tag_flags;      /* The `Symbol.tag_flags` of each symbol. */
    Py_ssize_t tag_flag_count;  /* The length of `tag_flags`. */
    PyObject *characters;       /* A dict from code points to `Character` tuples. */
    PyObject *tiers;            /* A tuple of `Tier` tuples. */
    PyObject *case_costs;       /* A tuple of floats, row by row. */
    double marked_cost;         /* The weight that a marked form gets in generation. */
    PyObject *flag_diacritics;  /* A dict from symbols to `FlagDiacritic` tuples. */
    int is_cyclic;              /* Whether a path can go round without reading a letter. */
} TableFields;

/* Round a cost or a beam to ticks. A negative one becomes 0, and infinity ENDLESS_BEAM. */
static int64_t cost_in_ticks(double cost) {
    if (cost <= 0) return 0;
    if (cost < MAX_WEIGHT) return (int64_t)(cost * TICKS_PER_UNIT + 0.5);
    return ENDLESS_BEAM;
}

/* Take the tuple of tables apart, into the walker and into `fields`. */
static bool unpack_tables(Walker *self, PyObject *tables, TableFields *fields) {
    bool ok = PyArg_ParseTuple(
        tables, "y*y*y#y#O!O!O!O!dOOO!OOO!p",
        &self->image,
        &self->guard,
        &fields->kinds, &fields->kind_count,
        &fields->tag_flags, &fields->tag_flag_count,
        &PyTuple_Type, &self->texts,
        &PyDict_Type, &fields->characters,
        &PyTuple_Type, &fields->tiers,
        &PyTuple_Type, &fields->case_costs,
        &fields->marked_cost,
        &self->tag_of,
        &self->cells_of,
        &PyType_Type, &self->reading_type,
        &self->fail,
        &self->spread_tags,
        &PyDict_Type, &fields->flag_diacritics,
        &fields->is_cyclic);
    if (!ok) {
        /* Python has released the buffers, so `free_walker` must not. */
        self->image = (Py_buffer){0};
        self->guard = (Py_buffer){0};
    }
    return ok;
}

/* Note what the guard holds now. */
static bool read_guard(Walker *self) {
    if (self->guard.len != sizeof self->original_guard) return refuse_tables();
    memcpy(&self->original_guard, self->guard.buf, sizeof self->original_guard);
    return true;
}

/* Check that a reading is laid out as a bare tuple is, since readings.c fills it as one. */
static bool check_reading_type(const Walker *self) {
    PyTypeObject *type = (PyTypeObject *)self->reading_type;
    if (type->tp_dictoffset || !PyType_IsSubtype(type, &PyTuple_Type)) return refuse_tables();
    return true;
}

/* Read the costs of letter case and of marked forms. */
static bool read_costs(Machine *machine, const TableFields *fields) {
    if (PyTuple_GET_SIZE(fields->case_costs) != INPUT_CASINGS * TAG_CASINGS) return refuse_tables();
    for (int typed = 0; typed < INPUT_CASINGS; typed++) {
        for (int listed = 0; listed < TAG_CASINGS; listed++) {
            PyObject *cost = PyTuple_GET_ITEM(fields->case_costs, TAG_CASINGS * typed + listed);
            machine->case_costs[typed][listed] = cost_in_ticks(PyFloat_AsDouble(cost));
        }
    }
    machine->marked_cost = cost_in_ticks(fields->marked_cost);
    return !PyErr_Occurred();
}

/* Read the kind and the flags of each symbol. */
static bool read_symbols(Walker *self, const TableFields *fields) {
    Machine *machine = &self->machine;
    const Py_ssize_t count = PyTuple_GET_SIZE(self->texts);
    if (fields->kind_count != count || fields->tag_flag_count != count || count > INT32_MAX)
        return refuse_tables();
    machine->symbols = calloc((size_t)count + 1, sizeof *machine->symbols);
    self->tags = calloc((size_t)count + 1, sizeof *self->tags);
    if (!machine->symbols || !self->tags) return out_of_memory();
    machine->symbol_count = (uint32_t)count;

    for (Py_ssize_t i = 0; i < count; i++) {
        if (!PyUnicode_Check(PyTuple_GET_ITEM(self->texts, i))) return refuse_tables();
        Symbol *symbol = &machine->symbols[i];
        symbol->kind = (uint8_t)fields->kinds[i];
        symbol->tag_flags = (uint8_t)fields->tag_flags[i];
        if (symbol->kind == FEATURE) machine->has_spread_tags = true;
    }
    return true;
}

/* Tell whether a symbol's text is letters of a lemma or of a base. */
static bool has_letters(const Symbol *symbol) {
    return symbol->kind == BASE || symbol->kind == OWN || symbol->kind == TAIL;
}

/* Copy the letters of the symbols that have some into one array. */
static bool read_symbol_letters(Machine *machine, PyObject *texts) {
    size_t total = 0;
    for (uint32_t i = 0; i < machine->symbol_count; i++) {
        if (!has_letters(&machine->symbols[i])) continue;
        const size_t length = (size_t)PyUnicode_GET_LENGTH(PyTuple_GET_ITEM(texts, i));
        if (total + length > MAX_LETTERS) return refuse_tables();
        machine->symbols[i].text = (Span){.at = (uint32_t)total, .length = (uint32_t)length};
        total += length;
    }

    machine->symbol_letters = malloc((total + 1) * sizeof *machine->symbol_letters);
    if (!machine->symbol_letters) return out_of_memory();
    for (uint32_t i = 0; i < machine->symbol_count; i++) {
        if (!has_letters(&machine->symbols[i])) continue;
        const Span span = machine->symbols[i].text;
        for (uint32_t j = 0; j < span.length; j++) {
            const Py_UCS4 letter = PyUnicode_READ_CHAR(PyTuple_GET_ITEM(texts, i), j);
            machine->symbol_letters[span.at + j] = letter;
        }
    }
    return true;
}

/* Read the operator, the feature and the value of the flag diacritic with this number. */
static bool read_flag_diacritic(Machine *machine, PyObject *flag_diacritics, uint32_t number) {
    PyObject *key = PyLong_FromUnsignedLong(number);
    if (!key) return false;
    PyObject *entry = PyDict_GetItemWithError(flag_diacritics, key);
    Py_DECREF(key);
    if (!entry || !PyTuple_Check(entry)) return refuse_tables();

    int letter;
    FlagSetting flag;
    if (!PyArg_ParseTuple(entry, "CIi", &letter, &flag.feature, &flag.value)) return false;
    if (flag.feature >= machine->symbol_count || flag.value < 0) return refuse_tables();
    machine->symbols[number].flag_operator = (char)letter;
    machine->symbols[number].flag = flag;
    if (flag.feature >= machine->flag_feature_count) machine->flag_feature_count = flag.feature + 1;
    return true;
}

/* Read every flag diacritic. */
static bool read_flag_diacritics(Machine *machine, PyObject *flag_diacritics) {
    for (uint32_t i = 0; i < machine->symbol_count; i++) {
        if (machine->symbols[i].kind != FLAG) continue;
        if (!read_flag_diacritic(machine, flag_diacritics, i)) return false;
    }
    return true;
}

/* Read one item of the dict of characters, and check that it names only code points. */
static bool parse_character(PyObject *key, PyObject *value, uint32_t *code, Character *character) {
    if (!PyLong_Check(key) || !PyTuple_Check(value)) return refuse_tables();
    const unsigned long number = PyLong_AsUnsignedLong(key);
    if (number >= FIRST_SYMBOL) return refuse_tables();
    *code = (uint32_t)number;
    if (!PyArg_ParseTuple(value, "III", &character->folded, &character->capital,
                          &character->alternate))
        return false;
    if ((character->folded & LETTER) >= FIRST_SYMBOL) return refuse_tables();
    if (character->capital >= FIRST_SYMBOL) return refuse_tables();
    if (character->alternate >= FIRST_SYMBOL) return refuse_tables();
    return true;
}

/* See that the tables by code point will have an entry for this one. */
static void cover_code(Machine *machine, uint32_t code) {
    if (code >= machine->character_count) machine->character_count = code + 1;
}

/* Turn the dict of characters into a table by code point. A first pass finds its length. */
static bool read_characters(Machine *machine, PyObject *characters) {
    PyObject *key;
    PyObject *value;
    uint32_t code;
    Character character;
    for (Py_ssize_t at = 0; PyDict_Next(characters, &at, &key, &value);) {
        if (!parse_character(key, value, &code, &character)) return false;
        cover_code(machine, code);
        cover_code(machine, character.folded & LETTER);
        cover_code(machine, character.alternate);
    }

    machine->characters = calloc(machine->character_count + 1, sizeof *machine->characters);
    if (!machine->characters) return out_of_memory();
    for (Py_ssize_t at = 0; PyDict_Next(characters, &at, &key, &value);) {
        if (!parse_character(key, value, &code, &character)) return false;
        if (code < machine->character_count) machine->characters[code] = character;
    }
    return true;
}

/* Find the state in which a tier starts, and the weight of the way there. */
static void find_start(const Machine *machine, Tier *tier) {
    const Image *image = &machine->image;
    if (tier->gate == EPSILON) {
        tier->start = image->start;
        return;
    }
    tier->start = NO_STATE;
    State state;
    if (!open_state(machine, image->start, &state)) return;
    for (size_t arc = 0; arc < state.arc_count; arc++) {
        const uint64_t record = record_of(image, &state, arc);
        if (pair_of(image, record)->upper != tier->gate) continue;
        tier->start = target_of(image, record);
        tier->start_weight = weight_of(image, record);
        return;
    }
}

/* Read a `Tier` tuple as the machine's next tier. */
static bool add_tier(Walker *self, PyObject *entry) {
    Machine *machine = &self->machine;
    uint32_t gate;
    PyObject *source;
    double analysis_beam, generation_beam, name_cost;
    int by_base, is_loose, annotates, blocks_later_tiers, is_loose_retry;
    if (!PyTuple_Check(entry)) return refuse_tables();
    if (!PyArg_ParseTuple(entry, "IUddpppppd", &gate, &source, &analysis_beam, &generation_beam,
                          &by_base, &is_loose, &annotates, &blocks_later_tiers, &is_loose_retry,
                          &name_cost))
        return false;

    const int number = machine->tier_count++;
    const bool is_fallback = number > 0;
    Tier *tier = &machine->tiers[number];
    *tier = (Tier){
        .gate = gate,
        .analysis_beam = cost_in_ticks(analysis_beam),
        .generation_beam = cost_in_ticks(generation_beam),
        .name_cost = cost_in_ticks(name_cost),
        .by_base = by_base,
        .is_loose = is_loose,
        .annotates = is_fallback && annotates,
        .blocks_later_tiers = blocks_later_tiers,
        .is_loose_retry = is_loose_retry,
    };
    find_start(machine, tier);
    self->sources[number] = Py_NewRef(source);
    return true;
}

/* Read every tier. */
static bool read_tiers(Walker *self, PyObject *tiers) {
    if (PyTuple_GET_SIZE(tiers) > MAX_TIERS) return refuse_tables();
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(tiers); i++) {
        if (!add_tier(self, PyTuple_GET_ITEM(tiers, i))) return false;
    }
    self->rule_source = PyUnicode_InternFromString("rule");
    return self->rule_source != NULL;
}

bool read_tables(Walker *self, PyObject *tables) {
    Machine *machine = &self->machine;
    self->tables = Py_NewRef(tables);
    TableFields fields;
    if (!unpack_tables(self, tables, &fields)) return false;
    machine->is_cyclic = fields.is_cyclic;
    return read_guard(self) &&
           check_reading_type(self) &&
           read_costs(machine, &fields) &&
           read_symbols(self, &fields) &&
           read_symbol_letters(machine, self->texts) &&
           read_flag_diacritics(machine, fields.flag_diacritics) &&
           read_characters(machine, fields.characters) &&
           read_image(machine, &self->image) &&
           read_tiers(self, fields.tiers);
}
