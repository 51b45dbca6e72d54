/* Give results their capitals. The transducer has every word in small letters. */
#include "search.h"

/* Inside a name, a part of up to so many letters keeps them small, like "on" in Stoke-on-Trent.
 * slovoform/conventions.py has the same constant. */
enum { SHORT_PART = 2 };

/* Give a capital to each joined part of a name, except for a short one that is not the last. */
static void capitalize_parts(const Machine *machine, uint32_t *letters, size_t length) {
    size_t start = 0;
    for (size_t end = 0; end < length; end++) {
        if (!(character_of(machine, letters[end]).folded & JOINS)) continue;
        if (end - start > SHORT_PART) letters[start] = capital_of(machine, letters[start]);
        start = end + 1;
    }
    if (start < length) letters[start] = capital_of(machine, letters[start]);
}

void recase(const Machine *machine, uint32_t *letters, size_t length, Casing casing, bool is_name) {
    if (casing == UPPER_CASE) {
        for (size_t i = 0; i < length; i++) letters[i] = capital_of(machine, letters[i]);
    } else if (casing == TITLE_CASE && length > 0) {
        if (is_name) capitalize_parts(machine, letters, length);
        letters[0] = capital_of(machine, letters[0]);
    }
}
