/* Beam search through a lattice, from left to right. It touches no Python object. */
#include "decoder.h"
#include "scoring.h"

/* The multiplier by which the landmarks are hashed into a state. */
enum { STATE_MULTIPLIER = 31 };

/* A path through the tokens so far, as much of it as the templates can see. A zeroed one is the
 * empty path, with the blank row at every position. */
typedef struct {
    int32_t last_row;
    int32_t second_last_row;
    int32_t landmarks[MAX_LANDMARKS]; /* The row of each landmark behind. */
    uint32_t blocked;                 /* A bit for each landmark that takes no reading for now. */
    int32_t score;                    /* Relative to the best one, so that it never overflows. */
} Hypothesis;

/* How a hypothesis came about: from which one of the token before, and by which reading. */
typedef struct {
    uint8_t parent;
    uint8_t choice;
} Backpointer;

/* A hypothesis with one more reading. It is built in full only if it stays in the beam. */
typedef struct {
    int32_t score;
    uint32_t state; /* Those with one state will be scored much alike, so only the best is kept. */
    Backpointer origin;
} Extension;

/* Point the scorer at a token: at its neighbours, and at the landmarks ahead of it. */
static void move_to_token(Scorer *scorer, int32_t token) {
    const Lattice *lattice = scorer->lattice;
    scorer->token = token;
    for (int i = 0; i < NEIGHBOUR_COUNT; i++) {
        const int32_t neighbour = token + FIRST_NEIGHBOUR_OFFSET + i;
        const bool exists = neighbour >= 0 && neighbour < lattice->token_count;
        scorer->rows[i] = &lattice->rows[exists ? lattice->first_rows[neighbour] : BLANK_ROW];
    }
    const int ahead_count = scorer->decoder->ahead_count;
    const int32_t *landmarks = lattice->landmarks_ahead + (size_t)token * ahead_count;
    for (int i = 0; i < ahead_count; i++) {
        scorer->rows[NEIGHBOUR_COUNT + i] = &lattice->rows[landmarks[i]];
    }
}

/* Point the scorer at the readings that a hypothesis has chosen. */
static void move_to_hypothesis(Scorer *scorer, const Hypothesis *hypothesis) {
    const Row *rows = scorer->lattice->rows;
    const Row **chosen = scorer->rows + first_dynamic_position(scorer->decoder);
    chosen[0] = &rows[hypothesis->last_row];
    chosen[1] = &rows[hypothesis->second_last_row];
    const Row **landmarks = chosen + CHOSEN_COUNT;
    for (int i = 0; i < scorer->decoder->behind_count; i++) {
        landmarks[i] = &rows[hypothesis->landmarks[i]];
    }
}

/* Make `longer` the hypothesis that goes on from `parent` with a row. They may be one object.
 * The score is left to the caller. */
static void extend(const Scorer *scorer, const Hypothesis *parent, int32_t row,
                   Hypothesis *longer) {
    const Decoder *decoder = scorer->decoder;
    const TagSummary *tag = &scorer->lattice->rows[row].tag;
    const uint32_t sets = tag->sets_landmarks & ~parent->blocked;
    const uint32_t clears = tag->clears_landmarks;
    const int behind_count = decoder->behind_count;
    uint32_t blocked = 0;
    for (int i = 0; i < behind_count; i++) {
        const int32_t landmark = landmark_after(parent->landmarks[i], i, row, sets, clears);
        longer->landmarks[i] = landmark;
        if (landmark != BLANK_ROW) {
            blocked |= decoder->blocks[i];
        }
    }
    longer->second_last_row = parent->last_row;
    longer->last_row = row;
    longer->blocked = blocked;
}

/* Hash the state that `extend` would lead to: the new row, and the other chosen tags. */
static uint32_t state_after(const Scorer *scorer, const Hypothesis *parent, int32_t row) {
    const Row *rows = scorer->lattice->rows;
    const uint32_t sets = rows[row].tag.sets_landmarks & ~parent->blocked;
    const uint32_t clears = rows[row].tag.clears_landmarks;
    uint32_t state = mix((uint32_t)row, rows[parent->last_row].tag.state);
    for (int i = 0; i < scorer->decoder->behind_count; i++) {
        const int32_t landmark = landmark_after(parent->landmarks[i], i, row, sets, clears);
        state = state * STATE_MULTIPLIER + rows[landmark].tag.state;
    }
    return state;
}

/* Tell whether a score can enter a beam that has `count` extensions, best first. */
static inline bool can_enter(const Decoder *decoder, const Extension *beam, int count,
                             int32_t score) {
    if (count == 0) {
        return true;
    }
    if (score < beam[0].score - decoder->threshold) {
        return false;
    }
    return count < decoder->beam || score > beam[count - 1].score;
}

/* Put an extension that can enter into the beam, and return the beam's new count.
 * The beam stays in order, best first. Of equal ones the earlier comes first. */
static int add_to_beam(Extension *beam, int count, int capacity, Extension extension) {
    /* The slot to give up is that of the same state, or else a new one, or else the worst one. */
    int slot = 0;
    while (slot < count && beam[slot].state != extension.state) {
        slot++;
    }
    if (slot < count) {
        if (beam[slot].score >= extension.score) {
            return count;
        }
    } else if (count < capacity) {
        count++;
    } else {
        slot = count - 1;
    }
    while (slot > 0 && beam[slot - 1].score < extension.score) {
        beam[slot] = beam[slot - 1];
        slot--;
    }
    beam[slot] = extension;
    return count;
}

/* What is known of a token's readings before any hypothesis is looked at. */
typedef struct {
    int32_t static_scores[MAX_READINGS];
    uint32_t label_hashes[MAX_READINGS * MAX_TEMPLATES]; /* Packed, reading after reading. */
} PreparedReadings;

/* Hash the labels of the token's readings, and score them by the static templates and bonuses. */
static inline void prepare_readings(Scorer *scorer, const int16_t *bonuses,
                                    PreparedReadings *prepared) {
    const Decoder *decoder = scorer->decoder;
    const int32_t first_row = scorer->lattice->first_rows[scorer->token];
    const int32_t reading_count = count_readings(scorer->lattice, scorer->token);
    const Row *rows = scorer->lattice->rows + first_row;
    if (reading_count == 1) {
        /* Its static score would raise all the hypotheses alike. */
        hash_labels(decoder, rows, prepared->label_hashes);
        prepared->static_scores[0] = 0;
        return;
    }
    hash_contexts(scorer, &decoder->static_templates);
    for (int choice = 0; choice < reading_count; choice++) {
        uint32_t *label_hashes = prepared->label_hashes + choice * decoder->label_count;
        hash_labels(decoder, &rows[choice], label_hashes);
        int32_t score = score_row(scorer, &decoder->static_templates, &rows[choice], label_hashes);
        if (bonuses) {
            score += bonuses[first_row - FIRST_REAL_ROW + choice];
        }
        prepared->static_scores[choice] = score;
    }
}

/* Try each reading of the scorer's token after each hypothesis. Write the best extensions to
 * `beam`, best first, and return their count, which is at least 1. */
static int fill_beam(Scorer *scorer, const Hypothesis *hypotheses, int hypothesis_count,
                     const int16_t *bonuses, Extension *beam) {
    const Decoder *decoder = scorer->decoder;
    const int32_t first_row = scorer->lattice->first_rows[scorer->token];
    const int32_t reading_count = count_readings(scorer->lattice, scorer->token);
    const Row *rows = scorer->lattice->rows + first_row;
    if (reading_count == 1 && hypothesis_count == 1) {
        /* There is nothing to choose, so nothing is scored. */
        beam[0] = (Extension){0};
        return 1;
    }
    PreparedReadings prepared;
    prepare_readings(scorer, bonuses, &prepared);
    int count = 0;
    for (int parent = 0; parent < hypothesis_count; parent++) {
        const Hypothesis *hypothesis = &hypotheses[parent];
        move_to_hypothesis(scorer, hypothesis);
        hash_contexts(scorer, &decoder->dynamic_templates);
        for (int choice = 0; choice < reading_count; choice++) {
            const uint32_t *label_hashes = prepared.label_hashes + choice * decoder->label_count;
            int32_t score = hypothesis->score + prepared.static_scores[choice];
            score += score_row(scorer, &decoder->dynamic_templates, &rows[choice], label_hashes);
            if (can_enter(decoder, beam, count, score)) {
                const Extension extension = {
                    .score = score,
                    .state = state_after(scorer, hypothesis, first_row + choice),
                    .origin = {.parent = (uint8_t)parent, .choice = (uint8_t)choice},
                };
                count = add_to_beam(beam, count, decoder->beam, extension);
            }
        }
    }
    /* The best score may have risen since the last ones entered. */
    while (beam[count - 1].score < beam[0].score - decoder->threshold) {
        count--;
    }
    return count;
}

/* Follow the backpointers from the best hypothesis of the last token, and write its choices. */
static void trace_back(const Backpointer *backpointers, int32_t token_count, size_t per_token,
                       uint8_t *choices) {
    int hypothesis = 0;
    for (int32_t token = token_count - 1; token >= 0; token--) {
        const Backpointer origin = backpointers[token * per_token + hypothesis];
        choices[token] = origin.choice;
        hypothesis = origin.parent;
    }
}

bool find_best_path(const Decoder *decoder, const Lattice *lattice, const int16_t *bonuses,
                    uint8_t *choices) {
    const size_t per_token = (size_t)decoder->beam;
    /* It has room for a spare token, since a request for no memory may give NULL. */
    const size_t backpointer_count = ((size_t)lattice->token_count + 1) * per_token;
    Backpointer *backpointers = malloc(backpointer_count * sizeof(Backpointer));
    if (!backpointers) {
        return false;
    }
    Scorer scorer = {.decoder = decoder, .lattice = lattice};
    /* Two buffers take turns, as the hypotheses of the token before and those of this one. */
    Hypothesis buffers[2][MAX_BEAM];
    Hypothesis *parents = buffers[0];
    Hypothesis *extended = buffers[1];
    parents[0] = (Hypothesis){0};
    int count = 1;
    for (int32_t token = 0; token < lattice->token_count; token++) {
        Extension beam[MAX_BEAM];
        move_to_token(&scorer, token);
        count = fill_beam(&scorer, parents, count, bonuses, beam);
        for (int i = 0; i < count; i++) {
            const Backpointer origin = beam[i].origin;
            const int32_t row = lattice->first_rows[token] + origin.choice;
            extend(&scorer, &parents[origin.parent], row, &extended[i]);
            extended[i].score = beam[i].score - beam[0].score;
            backpointers[token * per_token + i] = origin;
        }
        Hypothesis *spare = parents;
        parents = extended;
        extended = spare;
    }
    trace_back(backpointers, lattice->token_count, per_token, choices);
    free(backpointers);
    return true;
}

void find_weight_indexes(const Decoder *decoder, const Lattice *lattice, const uint8_t *choices,
                         uint32_t *indexes) {
    const TemplateGroup *groups[] = {&decoder->static_templates, &decoder->dynamic_templates};
    Scorer scorer = {.decoder = decoder, .lattice = lattice};
    Hypothesis hypothesis = {0};
    for (int32_t token = 0; token < lattice->token_count; token++) {
        const int32_t row = lattice->first_rows[token] + choices[token];
        uint32_t label_hashes[MAX_TEMPLATES];
        move_to_token(&scorer, token);
        move_to_hypothesis(&scorer, &hypothesis);
        hash_labels(decoder, &lattice->rows[row], label_hashes);
        for (size_t i = 0; i < Py_ARRAY_LENGTH(groups); i++) {
            hash_contexts(&scorer, groups[i]);
            list_weight_indexes(&scorer, groups[i], &lattice->rows[row], label_hashes, indexes);
            indexes += groups[i]->count;
        }
        extend(&scorer, &hypothesis, row, &hypothesis);
    }
}
