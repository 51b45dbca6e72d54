/* Fold a Python string into the small letters of the transducer, and note how it was typed. */
#include "walker.h"

enum { STRESS_MARK = 0x301 }; /* The combining acute accent. */

/* Note in `word` how a character differs from the letter that it is folded to. */
static inline void note_change(Word *word, uint32_t code, uint32_t folded) {
    if ((folded & LETTER) == code) return;
    word->is_unchanged = false;
    if (!(folded & CAPITAL)) word->is_respelt = true;
    if (code == STRESS_MARK && (folded & IGNORED)) word->has_stress_mark = true;
}

/* Fold a word that has capitals, joiners or characters to drop. All its characters are known. */
static void fold_in_full(const Machine *machine, PyObject *typed, uint32_t *letters, Word *word) {
    const Py_ssize_t size = PyUnicode_GET_LENGTH(typed);
    const int kind = PyUnicode_KIND(typed);
    const void *data = PyUnicode_DATA(typed);
    uint32_t length = 0;
    uint32_t capitals = 0;
    uint32_t capitals_in_part = 0;
    bool starts_with_capital = false;
    bool has_small_letter = false;

    for (Py_ssize_t i = 0; i < size; i++) {
        const uint32_t code = PyUnicode_READ(kind, data, i);
        const Character character = machine->characters[code];
        note_change(word, code, character.folded);
        if (character.folded & IGNORED) continue;

        if (character.capital) has_small_letter = true;
        if (character.folded & CAPITAL) {
            if (length == 0) starts_with_capital = true;
            capitals++;
            capitals_in_part++;
        }
        if (character.folded & JOINS) {
            word->has_joiner = true;
            capitals_in_part = 0;
        }
        if (capitals_in_part > 1) word->has_capitals = true;
        letters[length++] = character.folded & LETTER;
    }

    word->letters.length = length;
    if (capitals > 1 && !has_small_letter) {
        word->casing = UPPER_CASE;
    } else if (starts_with_capital) {
        word->casing = TITLE_CASE;
    }
}

bool fold_word(const Machine *machine, Workspace *space, PyObject *typed, Word *word) {
    *word = (Word){.letters.at = (uint32_t)space->input.count, .casing = LOWER_CASE};
    if (!PyUnicode_Check(typed) || PyUnicode_GET_LENGTH(typed) > MAX_WORD) return true;
    const Py_ssize_t size = PyUnicode_GET_LENGTH(typed);
    if (!RESERVE(space->input, (size_t)size + BLOCK)) return out_of_memory();

    /* Most words have only small letters, for which this one pass is enough. It gathers bits in
     * place of testing each character. */
    uint32_t *restrict letters = space->input.items + space->input.count;
    const int kind = PyUnicode_KIND(typed);
    const void *data = PyUnicode_DATA(typed);
    uint32_t changed_bits = 0;
    uint32_t alternate_bits = 0;
    for (Py_ssize_t i = 0; i < size; i++) {
        const uint32_t code = PyUnicode_READ(kind, data, i);
        if (code >= machine->character_count) return true;
        const Character *character = &machine->characters[code];
        if (!character->folded) return true;
        letters[i] = character->folded;
        changed_bits |= character->folded ^ code;
        alternate_bits |= character->alternate;
    }

    word->letters.length = (uint32_t)size;
    word->has_alternates = alternate_bits != 0;
    /* Results hold plain strings, so they cannot share an instance of a subclass. */
    word->is_unchanged = PyUnicode_CheckExact(typed);
    if (changed_bits) fold_in_full(machine, typed, letters, word);
    space->input.count += word->letters.length;
    return true;
}
