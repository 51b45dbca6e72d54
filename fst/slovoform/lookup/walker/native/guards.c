/* Check the arcs that only some paths may take: flag diacritics, and the arcs of cycles. */
#include "search.h"
#include "state.h"

enum { UNSET = 0 }; /* The value of a feature that no flag diacritic has set. */

void undo_flags(Workspace *space, uint32_t depth) {
    while (space->undo_count) {
        const FlagUndo *latest = &space->undos[space->undo_count - 1];
        if (latest->depth < depth) break;
        space->flag_values[latest->before.feature] = latest->before.value;
        space->undo_count--;
    }
}

/* Give a feature a value, and note how to take that back. */
static void set_flag(Workspace *space, uint32_t feature, int32_t value, uint32_t depth) {
    FlagSetting before = {.feature = feature, .value = space->flag_values[feature]};
    space->undos[space->undo_count++] = (FlagUndo){.before = before, .depth = depth};
    space->flag_values[feature] = value;
}

/* Tell whether a feature holds this value, or "anything but" some other one. */
static bool is_compatible(int32_t held, int32_t value) {
    return held == value || (held < 0 && held != -value);
}

/* Apply a flag diacritic at this depth of the path. Returns false if it bars the path. */
static bool apply_flag(Workspace *space, const Symbol *symbol, uint32_t depth) {
    const int32_t held = space->flag_values[symbol->flag.feature];
    int32_t value = symbol->flag.value;
    switch (symbol->flag_operator) {
    case 'R': /* Require the value, or with none given, any value. */
        return value == UNSET ? held != UNSET : held == value;
    case 'D': /* Disallow the value, or with none given, any value. */
        return value == UNSET ? held == UNSET : !is_compatible(held, value);
    case 'U': /* Unify. */
        if (held != UNSET && !is_compatible(held, value)) return false;
        break;
    case 'N': /* Set to anything but the value. */
        value = -value;
        break;
    case 'C': /* Clear. */
        value = UNSET;
        break;
    default: /* 'P' sets the value. */
        break;
    }
    set_flag(space, symbol->flag.feature, value, depth);
    return true;
}

/* Tell whether the path has taken this arc since it last read a letter. */
static bool repeats_arc(const Search *search, const PendingArc *arc, const Pair *pair) {
    const uint32_t target = target_of(&search->machine->image, arc->record);
    for (size_t depth = arc->depth; depth > 0; depth--) {
        const PathArc *taken = &search->space->path[depth - 1];
        if (taken->from != arc->to) break;
        if (taken->pair == pair && taken->target == target) return true;
    }
    return false;
}

/* Tell whether a pair counts against the request's bound on symbols. */
static bool is_counted(const Pair *pair) {
    return pair->kind == MORPHEME || pair->kind == FEATURE;
}

/* Tell whether this arc would give the path more morphemes and features than the request allows. */
static bool exceeds_symbol_bound(const Search *search, const PendingArc *arc, const Pair *pair) {
    const long bound = search->request->flags >> SYMBOL_BOUND_SHIFT;
    if (!bound || !is_counted(pair)) return false;
    long count = 1;
    for (size_t depth = 0; depth < arc->depth; depth++) {
        if (is_counted(search->space->path[depth].pair)) count++;
    }
    return count > bound;
}

/* Tell whether an arc must be left out, so that the walk of a cyclic transducer comes to an end. */
static bool cuts_cycle(const Search *search, const PendingArc *arc, const Pair *pair) {
    if (search->request->generating) return exceeds_symbol_bound(search, arc, pair);
    return repeats_arc(search, arc, pair);
}

bool guards_admit(Search *search, const PendingArc *arc) {
    const Machine *machine = search->machine;
    const Pair *pair = pair_of(&machine->image, arc->record);
    undo_flags(search->space, arc->depth);
    if (machine->is_cyclic && cuts_cycle(search, arc, pair)) return false;
    if (pair->kind != FLAG) return true;
    return apply_flag(search->space, &machine->symbols[symbol_of(pair)], arc->depth);
}
