/* Arcs that are open on some paths only: flag diacritics, and the arcs of cycles. */
#include "state.h"

void undo_flags(Workspace *space, uint32_t depth) {
    while (space->undo_count && space->undos[space->undo_count - 1].depth >= depth) {
        Setting before = space->undos[--space->undo_count].before;
        space->flag_values[before.feature] = before.value;
    }
}

/* ../flag_diacritics.py explains the values. */
static int passes_flag(Workspace *space, const Symbol *symbol, uint32_t depth) {
    int32_t value = symbol->flag.value, *held = &space->flag_values[symbol->flag.feature];
    int is_compatible = *held == value || (*held < 0 && *held != -value);
    switch (symbol->manner) {
    case 'R': return value ? *held == value : *held != 0;
    case 'D': return value ? !is_compatible : !*held;
    case 'U': if (*held && !is_compatible) return 0; break;
    case 'N': value = -value; break;
    case 'C': value = 0; break;
    }
    space->undos[space->undo_count++] = (Undo){{symbol->flag.feature, *held}, depth};
    *held = value;
    return 1;
}

/* Whether the path has taken this arc since it last read a letter. */
static int goes_round(const Search *search, const Choice *choice, const Pair *pair) {
    const uint32_t target = target_of(&search->machine->image, choice->record);
    for (size_t depth = choice->depth; depth--;) {
        const Step *step = &search->space->path[depth];
        if (step->from != choice->to) break;
        if (step->pair == pair && step->target == target) return 1;
    }
    return 0;
}

static int is_counted(const Pair *pair) { return pair->kind == MORPHEME || pair->kind == FEATURE; }

static int is_past_bound(const Search *search, const Choice *choice, const Pair *pair) {
    long room = search->request->flags >> SYMBOL_BOUND;
    if (!room || !is_counted(pair)) return 0;
    for (size_t depth = 0; depth < choice->depth; depth++) room -= is_counted(search->space->path[depth].pair);
    return room <= 0;
}

int admits(Search *search, const Choice *choice) {
    const Machine *machine = search->machine;
    const Pair *pair = pair_of(&machine->image, choice->record);
    undo_flags(search->space, choice->depth);
    if (machine->is_cyclic && (search->request->generating ? is_past_bound : goes_round)(search, choice, pair)) return 0;
    return pair->kind != FLAG || passes_flag(search->space, &machine->symbols[pair->upper - FIRST_SYMBOL], choice->depth);
}
