/* Check a lookup image's header, and copy its small tables into a Machine. */
#include "walker.h"

/* Where the parts of an image start, in bytes from its own start. */
typedef struct {
    uint64_t letters; /* The table of letters. */
    uint64_t pairs;   /* The table of label pairs. */
    uint64_t weights; /* The table of weights. */
    uint64_t states;  /* The states. */
    uint64_t end;     /* The first byte past the padding. */
} Sections;

/* Work out where a header says that the parts lie. */
static Sections sections_of(const ImageHeader *header) {
    Sections at;
    at.letters = sizeof *header;
    at.pairs = at.letters + (uint64_t)LETTER_SIZE * header->letter_count;
    at.weights = at.pairs + (uint64_t)PAIR_SIZE * header->pair_count;
    at.states = at.weights + (uint64_t)WEIGHT_SIZE * header->weight_count;
    at.end = at.states + header->states_size + IMAGE_PADDING;
    return at;
}

/* The bits of a whole record. */
static unsigned record_bits(const ImageHeader *header) {
    return (unsigned)header->target_bits + header->weight_bits + header->pair_bits;
}

/* A mask of the lowest `count` bits, which are fewer than 64. */
static uint64_t low_bits(unsigned count) {
    return (1ull << count) - 1;
}

/* Tell whether so many bits can number a table, and waste at most half of their values. Its copy
 * has an entry for each value, so this bounds the memory that a damaged header can ask for. */
static bool bits_suit_table(unsigned bits, uint64_t length) {
    const uint64_t values = 1ull << bits;
    return length <= values && values <= 2 * length;
}

/* Tell whether a header agrees with itself, and with the size of the image. */
static bool is_sound(const ImageHeader *header, uint64_t size) {
    if (header->magic != IMAGE_MAGIC || sections_of(header).end != size) return false;
    if (record_bits(header) > MAX_RECORD_BITS) return false;
    if (header->target_bits > MAX_TARGET_BITS) return false;
    if (header->states_size > low_bits(header->target_bits)) return false;
    return bits_suit_table(header->pair_bits, header->pair_count) &&
           bits_suit_table(header->weight_bits, header->weight_count);
}

/* Work out the layout of a state for each value of its flags. */
static void fill_layouts(Machine *machine, const ImageHeader *header) {
    for (unsigned flags = 0; flags < BYTE_VALUES; flags++) {
        const unsigned width = (unsigned)record_width(flags);
        unsigned bits = 8 * width;
        if (bits > record_bits(header)) bits = record_bits(header);
        machine->layouts[flags] = (StateLayout){
            .record_mask = low_bits(bits),
            .follower_mask = width ? 0 : (uint32_t)machine->image.target_mask,
            .flags = (uint8_t)flags,
            .head_size = (uint8_t)head_size(flags),
            .record_width = (uint8_t)width,
            .arc_size = (uint8_t)(1 + width),
        };
    }
}

/* Copy the table of weights. */
static bool read_weights(Image *image, const ImageHeader *header, const uint8_t *table) {
    image->weights = calloc((size_t)1 << header->weight_bits, sizeof *image->weights);
    if (!image->weights) return out_of_memory();
    for (size_t i = 0; i < header->weight_count; i++) {
        float weight;
        memcpy(&weight, table + WEIGHT_SIZE * i, sizeof weight);
        image->weights[i] = weight;
    }
    return true;
}

/* Copy the table of label pairs, and note the kind of each upper label. */
static bool read_pairs(Machine *machine, const ImageHeader *header, const uint8_t *table) {
    const size_t capacity = (size_t)1 << header->pair_bits;
    machine->image.pairs = malloc(capacity * sizeof(Pair));
    if (!machine->image.pairs) return out_of_memory();
    for (size_t i = 0; i < capacity; i++) {
        Pair pair = {.upper = EPSILON, .lower = EPSILON, .kind = PLAIN};
        if (i != COPYING_PAIR && i < header->pair_count) {
            pair.upper = load32(table + PAIR_SIZE * i);
            pair.lower = load32(table + PAIR_SIZE * i + sizeof pair.upper);
        }
        if (pair.lower >= FIRST_SYMBOL) return refuse_tables();
        if (pair.upper >= FIRST_SYMBOL) {
            if (symbol_of(&pair) >= machine->symbol_count) return refuse_tables();
            pair.kind = machine->symbols[symbol_of(&pair)].kind;
        }
        machine->image.pairs[i] = pair;
    }
    return true;
}

/* Describe a letter that matches only itself. */
static InputLetter strict_letter(uint32_t letter, uint8_t key) {
    return (InputLetter){.letter = letter, .other_letter = letter, .key = key, .other_key = key};
}

/* Copy the table of letters, and describe each character for strict matching. */
static bool read_letters(Machine *machine, const ImageHeader *header, const uint8_t *table) {
    InputLetter *strict = malloc((machine->character_count + 1) * sizeof *strict);
    if (!strict) return out_of_memory();
    machine->input_letters[STRICT_MATCHING] = strict;
    /* A letter that the image lacks gets a key that no letter's arc has. */
    for (uint32_t code = 0; code < machine->character_count; code++)
        strict[code] = strict_letter(code, GATE_KEY);
    for (unsigned key = 0; key < BYTE_VALUES; key++) machine->copying_pairs[key].kind = PLAIN;

    for (uint32_t rank = 0; rank < header->letter_count; rank++) {
        const uint32_t letter = load32(table + LETTER_SIZE * (size_t)rank);
        if (letter >= FIRST_SYMBOL) return refuse_tables();
        const uint8_t key = letter_key(rank);
        /* Of the letters that share a key, the key names the first. */
        const bool is_named_by_key = rank < LETTER_KEYS;
        if (is_named_by_key) {
            machine->letters[key] = letter;
            machine->copying_pairs[key] = (Pair){.upper = letter, .lower = letter, .kind = PLAIN};
        }
        if (letter >= machine->character_count) continue;
        strict[letter] = strict_letter(letter, key);
        strict[letter].lookahead = letter_bit(key, FIRST_BITS);
        strict[letter].lookahead |= letter_bit(key, SECOND_BITS) << FIRST_BITS;
        strict[letter].is_simple = is_named_by_key;
    }
    return true;
}

/* Describe each character for loose matching, in which it also matches its alternate. */
static bool add_alternates(Machine *machine) {
    const InputLetter *strict = machine->input_letters[STRICT_MATCHING];
    InputLetter *loose = malloc((machine->character_count + 1) * sizeof *loose);
    if (!loose) return out_of_memory();
    machine->input_letters[LOOSE_MATCHING] = loose;
    for (uint32_t code = 0; code < machine->character_count; code++) {
        const uint32_t alternate = machine->characters[code].alternate;
        loose[code] = strict[code];
        if (!alternate) continue;
        loose[code].other_letter = alternate;
        loose[code].other_key = strict[alternate].key;
        loose[code].lookahead |= strict[alternate].lookahead;
        loose[code].is_simple = false;
    }
    return true;
}

bool read_image(Machine *machine, const Py_buffer *image) {
    const uint8_t *bytes = image->buf;
    ImageHeader header;
    if ((size_t)image->len < sizeof header) return refuse_tables();
    memcpy(&header, bytes, sizeof header);
    if (!is_sound(&header, (uint64_t)image->len)) return refuse_tables();

    const Sections at = sections_of(&header);
    machine->image = (Image){
        .states = bytes + at.states,
        .size = header.states_size,
        .target_mask = low_bits(header.target_bits),
        .weight_mask = low_bits(header.weight_bits),
        .start = header.start,
        .weight_shift = header.target_bits,
        .pair_shift = (unsigned)header.target_bits + header.weight_bits,
    };
    fill_layouts(machine, &header);
    return read_weights(&machine->image, &header, bytes + at.weights) &&
           read_letters(machine, &header, bytes + at.letters) &&
           add_alternates(machine) &&
           read_pairs(machine, &header, bytes + at.pairs);
}
