/* Lend workspaces to calls.
 *
 * A walker keeps one, which is taken and given back under the GIL. A call that finds it taken, by
 * another thread or by a call further up the stack, makes its own. */
#include "walker.h"

Workspace *acquire_workspace(Walker *self) {
    Workspace *space = self->idle_workspace;
    if (space) {
        self->idle_workspace = NULL;
        return space;
    }
    size_t flags_size = self->machine.flag_feature_count * sizeof *space->flag_values;
    space = calloc(1, sizeof *space + flags_size);
    if (!space) PyErr_NoMemory();
    return space;
}

void release_workspace(Walker *self, Workspace *space) {
    if (self->idle_workspace || space->letters.capacity > MAX_KEPT_LETTERS) {
        free_workspace(space);
        return;
    }
    clear_workspace(space);
    self->idle_workspace = space;
}

void clear_workspace(Workspace *space) {
    space->input.count = 0;
    space->letters.count = 0;
    space->results.count = 0;
}

void free_workspace(Workspace *space) {
    if (!space) return;
    free(space->input.items);
    free(space->letters.items);
    free(space->results.items);
    free(space->scratch.items);
    free(space->stack.items);
    free(space->lemma.items);
    free(space->base.items);
    free(space);
}
