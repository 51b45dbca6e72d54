/* Beam search through a lattice, from left to right. It touches no Python object. */
#include "decoder.h"

enum { FARTHEST = 6 };

/* The rows that a path has at its own places: the last two chosen, and the landmarks behind. */
typedef struct { int32_t rows[CHOSEN + MOST_LANDMARKS], score; uint32_t held_back; } Path;
/* Paths with one state will be scored much alike from here on, so only the best of them is kept. */
typedef struct { int32_t score; uint32_t state; uint8_t path, choice; } Move;

typedef struct {
    const Decoder *decoder;
    const Lattice *lattice;
    int32_t token;
    const Row *places[MOST_PLACES];
    uint32_t contexts[MOST_CLUES];
} View;

static void stand_at(View *view, int32_t token) {
    const Lattice *lattice = view->lattice;
    view->token = token;
    for (int32_t i = 0, at = token + FIRST_NEIGHBOUR; i < NEIGHBOURS; i++, at++)
        view->places[i] = &lattice->rows[at >= 0 && at < lattice->count ? lattice->firsts[at] : 0];
    for (int i = 0; i < view->decoder->ahead; i++)
        view->places[NEIGHBOURS + i] = &lattice->rows[lattice->ahead[(size_t)token * view->decoder->ahead + i]];
}

static void stand_on(View *view, const Path *path) {
    for (int i = 0; i < CHOSEN + view->decoder->behind; i++)
        view->places[NEIGHBOURS + view->decoder->ahead + i] = &view->lattice->rows[path->rows[i]];
}

/* The high bit of each byte that is not 0. */
static inline uint32_t filled(uint32_t bytes) { return (((bytes & 0x7F7F7F7Fu) + 0x7F7F7F7Fu) | bytes) & 0x80808080u; }

/* For each agreeing feature, two bits: whether both rows have it, and whether they then differ. */
static inline uint32_t agreement(const Row *a, const Row *b) {
    const uint32_t both = filled(a->marks.agreeing) & filled(b->marks.agreeing);
    return mixed(3, both >> 1 | (both & filled(a->marks.agreeing ^ b->marks.agreeing)));
}

static inline uint32_t value_at(const View *view, int place, int column) {
    const Row *row = view->places[place];
    if (column >= 0) return row->columns[column];
    if (column != DISTANCE) {
        const Row *other = view->places[FIRST_PAIR - column];
        return agreement(row, other) + (row->token < 0) + 2 * (other->token < 0) + 4 * (row->token < other->token);
    }
    return row->token < 0 ? 0 : (uint32_t)Py_MIN(abs(row->token - view->token), FARTHEST);
}

static void find_contexts(View *view, const Group *group) {
    for (int i = 0; i < group->context_count; i++) {
        const Terms *context = &view->decoder->contexts[group->contexts[i]];
        uint32_t hash = 1;
        for (int j = 0; j < context->count; j++) hash = mixed(hash, value_at(view, context->terms[j].place, context->terms[j].column));
        view->contexts[group->contexts[i]] = hash;
    }
}

static void find_keys(const Decoder *decoder, const Row *row, uint32_t *keys) {
    for (int i = 0; i < decoder->key_count; i++) {
        uint32_t hash = 2;
        for (int j = 0; j < decoder->keys[i].count; j++) hash = mixed(hash, row->columns[decoder->keys[i].terms[j].column]);
        keys[i] = hash;
    }
}

static inline uint32_t plain_index(const View *view, const Clue *clue, const uint32_t *keys) {
    return view->contexts[clue->context] + keys[clue->key] + clue->number;
}

static inline int32_t score_of(const View *view, const Group *group, const Row *row, const uint32_t *keys) {
    const int8_t *weights = view->decoder->weights.buf;
    const uint32_t mask = view->decoder->mask;
    const Clue *clue = group->clues;
    int32_t score = 0;
    for (; clue < group->clues + group->plain_count; clue++) score += weights[plain_index(view, clue, keys) & mask];
    for (; clue < group->clues + group->count; clue++)
        score += weights[(plain_index(view, clue, keys) + agreement(row, view->places[clue->partner])) & mask];
    return score;
}

static inline int32_t landmark_after(const Path *path, int landmark, int32_t number, Marks marks) {
    return (marks.is_at & ~path->held_back) >> landmark & 1 ? number : marks.ends_at >> landmark & 1 ? 0 : path->rows[CHOSEN + landmark];
}

static void extend(const View *view, const Path *path, int32_t number, Path *longer) {
    const Marks marks = view->lattice->rows[number].marks;
    uint32_t held_back = 0;
    for (int i = 0; i < view->decoder->behind; i++)
        if ((longer->rows[CHOSEN + i] = landmark_after(path, i, number, marks))) held_back |= view->decoder->held_back[i];
    longer->rows[1] = path->rows[0], longer->rows[0] = number, longer->held_back = held_back;
}

static uint32_t state_after(const View *view, const Path *path, int32_t number) {
    const Row *rows = view->lattice->rows;
    uint32_t state = mixed((uint32_t)number, rows[path->rows[0]].marks.state);
    for (int i = 0; i < view->decoder->behind; i++) state = state * 31 + rows[landmark_after(path, i, number, rows[number].marks)].marks.state;
    return state;
}

/* The moves stay in order, best first. Of equal ones the earlier comes first. */
static int with_move(Move *moves, int count, int beam, Move move) {
    int end = 0;
    while (end < count && moves[end].state != move.state) end++;
    if (end < count && moves[end].score >= move.score) return count;
    if (end == count && count < beam) count++;
    for (end = Py_MIN(end, count - 1); end && moves[end - 1].score < move.score; end--) moves[end] = moves[end - 1];
    moves[end] = move;
    return count;
}

static int best_moves(View *view, const Path *paths, int path_count, const int16_t *bonuses, Move *moves) {
    const Decoder *decoder = view->decoder;
    const int32_t first = view->lattice->firsts[view->token], choices = view->lattice->firsts[view->token + 1] - first;
    const Row *rows = view->lattice->rows + first;
    uint32_t keys[MOST_READINGS * MOST_CLUES];
    int32_t own[MOST_READINGS];
    if (choices == 1 && path_count == 1) return moves[0] = (Move){0}, 1;
    if (choices > 1) find_contexts(view, &decoder->fixed);
    for (int choice = 0; choice < choices; choice++) {
        uint32_t *own_keys = keys + choice * decoder->key_count;
        find_keys(decoder, rows + choice, own_keys);
        own[choice] = choices == 1 ? 0 : score_of(view, &decoder->fixed, rows + choice, own_keys) + (bonuses ? bonuses[first - 1 + choice] : 0);
    }
    int count = 0;
    for (int path = 0; path < path_count; path++) {
        stand_on(view, paths + path), find_contexts(view, &decoder->moving);
        for (int choice = 0; choice < choices; choice++) {
            int32_t score = paths[path].score + own[choice] + score_of(view, &decoder->moving, rows + choice, keys + choice * decoder->key_count);
            if (count && (score < moves[0].score - decoder->threshold || (count == decoder->beam && score <= moves[count - 1].score))) continue;
            count = with_move(moves, count, decoder->beam, (Move){score, state_after(view, paths + path, first + choice), (uint8_t)path, (uint8_t)choice});
        }
    }
    while (moves[count - 1].score < moves[0].score - decoder->threshold) count--;
    return count;
}

int best_path(const Decoder *decoder, const Lattice *lattice, const int16_t *bonuses, uint8_t *choices) {
    struct { uint8_t path, choice; } *trail = malloc(((size_t)lattice->count + 1) * decoder->beam * sizeof *trail);
    Path both[2][MOST_BEAM];
    Move moves[MOST_BEAM];
    View view = {decoder, lattice};
    if (!trail) return 0;
    both[0][0] = (Path){0};
    for (int32_t token = 0, count = 1; token < lattice->count; token++) {
        Path *paths = both[token & 1], *longer = both[~token & 1];
        stand_at(&view, token);
        count = best_moves(&view, paths, count, bonuses, moves);
        for (int i = 0; i < count; i++) {
            extend(&view, paths + moves[i].path, lattice->firsts[token] + moves[i].choice, longer + i);
            longer[i].score = moves[i].score - moves[0].score;
            trail[(size_t)token * decoder->beam + i].path = moves[i].path, trail[(size_t)token * decoder->beam + i].choice = moves[i].choice;
        }
    }
    for (int32_t token = lattice->count, path = 0; token--;) {
        choices[token] = trail[(size_t)token * decoder->beam + path].choice;
        path = trail[(size_t)token * decoder->beam + path].path;
    }
    free(trail);
    return 1;
}

static uint32_t *add_clues(View *view, const Group *group, const Row *row, const uint32_t *keys, uint32_t *indexes) {
    find_contexts(view, group);
    for (const Clue *clue = group->clues; clue < group->clues + group->count; clue++) {
        uint32_t agreed = clue->partner == NO_PLACE ? 0 : agreement(row, view->places[clue->partner]);
        *indexes++ = (plain_index(view, clue, keys) + agreed) & view->decoder->mask;
    }
    return indexes;
}

void find_clues(const Decoder *decoder, const Lattice *lattice, const uint8_t *choices, uint32_t *indexes) {
    View view = {decoder, lattice};
    Path path = {0};
    uint32_t keys[MOST_CLUES];
    for (int32_t token = 0; token < lattice->count; token++) {
        const int32_t number = lattice->firsts[token] + choices[token];
        stand_at(&view, token), stand_on(&view, &path), find_keys(decoder, &lattice->rows[number], keys);
        indexes = add_clues(&view, &decoder->fixed, &lattice->rows[number], keys, indexes);
        indexes = add_clues(&view, &decoder->moving, &lattice->rows[number], keys, indexes);
        extend(&view, &path, number, &path);
    }
}
