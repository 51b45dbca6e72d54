/* Score a reading by the feature templates. This is a header so that beam.c can inline all of it.
 *
 * The index of a template's weight is a sum of hashes: of its context, of its label, of its own
 * number, and of the agreement that it measures. So a context is hashed once for all the readings
 * of a token, and a label once for all the hypotheses. */
#ifndef SLOVOFORM_SCORING_H
#define SLOVOFORM_SCORING_H

#include "decoder.h"

/* Longer distances count as this one, since they are too rare to learn apart. */
enum { MAX_DISTANCE = 6 };

/* The bits that say how two positions stand to each other. */
enum { FIRST_IS_BLANK = 1, SECOND_IS_BLANK = 2, FIRST_COMES_EARLIER = 4 };

/* The sentence as it looks from one token, in one hypothesis. */
typedef struct {
    const Decoder *decoder;
    const Lattice *lattice;
    int32_t token;
    const Row *rows[MAX_POSITIONS]; /* The row at each position. */
    uint32_t context_hashes[MAX_TEMPLATES];
} Scorer;

/* Return a mask with the high bit of each byte that is not 0. */
static inline uint32_t nonzero_bytes(uint32_t bytes) {
    const uint32_t low_bits = 0x7F7F7F7Fu;
    /* The sum carries into a byte's high bit if any of its low seven bits is set. */
    const uint32_t carries = (bytes & low_bits) + low_bits;
    return (carries | bytes) & ~low_bits;
}

/* Hash how two rows agree. Each agreeing feature has a byte, in which 0x40 says that both rows have
 * the feature, and 0x80 that its values differ. All four are compared at once, with no branch. */
static inline uint32_t hash_agreement(const Row *first, const Row *second) {
    const uint32_t first_values = first->tag.agreeing;
    const uint32_t second_values = second->tag.agreeing;
    const uint32_t in_both = nonzero_bytes(first_values) & nonzero_bytes(second_values);
    const uint32_t differing = in_both & nonzero_bytes(first_values ^ second_values);
    return mix(AGREEMENT_SEED, (in_both >> 1) | differing);
}

/* Hash how two rows agree, whether each is there at all, and which comes first. */
static inline uint32_t hash_relation(const Row *first, const Row *second) {
    uint32_t hash = hash_agreement(first, second);
    if (first->token == NO_TOKEN) {
        hash += FIRST_IS_BLANK;
    }
    if (second->token == NO_TOKEN) {
        hash += SECOND_IS_BLANK;
    }
    if (first->token < second->token) {
        hash += FIRST_COMES_EARLIER;
    }
    return hash;
}

/* Return the value that a term has at the scorer's token. */
static inline uint32_t term_value(const Scorer *scorer, const Term *term) {
    const Row *row = scorer->rows[term->position];
    if (term->attribute >= 0) {
        return row->attributes[term->attribute];
    }
    if (term->attribute == RELATION) {
        return hash_relation(row, scorer->rows[term->other_position]);
    }
    if (row->token == NO_TOKEN) {
        return 0;
    }
    const int distance = abs(row->token - scorer->token);
    return (uint32_t)Py_MIN(distance, MAX_DISTANCE);
}

/* Hash the contexts that a group uses, as they are at the scorer's present rows. */
static void hash_contexts(Scorer *scorer, const TemplateGroup *group) {
    for (int i = 0; i < group->context_count; i++) {
        const int number = group->contexts[i];
        const Context *context = &scorer->decoder->contexts[number];
        uint32_t hash = CONTEXT_SEED;
        for (int j = 0; j < context->term_count; j++) {
            hash = mix(hash, term_value(scorer, &context->terms[j]));
        }
        scorer->context_hashes[number] = hash;
    }
}

/* Write the hash of each label of a row to `label_hashes`. */
static void hash_labels(const Decoder *decoder, const Row *row, uint32_t *label_hashes) {
    const int label_count = decoder->label_count;
    for (int i = 0; i < label_count; i++) {
        const Label *label = &decoder->labels[i];
        uint32_t hash = LABEL_SEED;
        for (int j = 0; j < label->attribute_count; j++) {
            hash = mix(hash, row->attributes[label->attributes[j]]);
        }
        label_hashes[i] = hash;
    }
}

/* Return the hash of a template's feature, leaving out any agreement that it measures. */
static inline uint32_t hash_feature(const Scorer *scorer, const Template *template,
                                    const uint32_t *label_hashes) {
    const uint32_t context_hash = scorer->context_hashes[template->context];
    return context_hash + label_hashes[template->label] + template->salt;
}

/* Sum the weights that a group gives a row. The group's contexts must have been hashed.
 *
 * Most of the time of tagging is spent here. There are two loops so that neither has a branch. */
static inline int32_t score_row(const Scorer *scorer, const TemplateGroup *group, const Row *row,
                                const uint32_t *label_hashes) {
    const int8_t *weights = scorer->decoder->weights.buf;
    const uint32_t mask = scorer->decoder->index_mask;
    const Template *template = group->templates;
    int32_t score = 0;
    for (; template < group->templates + group->count_without_agreement; template++) {
        score += weights[hash_feature(scorer, template, label_hashes) & mask];
    }
    for (; template < group->templates + group->count; template++) {
        const uint32_t agreement = hash_agreement(row, scorer->rows[template->agrees_with]);
        score += weights[(hash_feature(scorer, template, label_hashes) + agreement) & mask];
    }
    return score;
}

/* Write the indexes of the weights that `score_row` would sum. */
static void list_weight_indexes(const Scorer *scorer, const TemplateGroup *group, const Row *row,
                                const uint32_t *label_hashes, uint32_t *indexes) {
    const int count = group->count;
    const uint32_t mask = scorer->decoder->index_mask;
    for (int i = 0; i < count; i++) {
        const Template *template = &group->templates[i];
        uint32_t hash = hash_feature(scorer, template, label_hashes);
        if (template->agrees_with != NO_POSITION) {
            hash += hash_agreement(row, scorer->rows[template->agrees_with]);
        }
        indexes[i] = hash & mask;
    }
}

#endif
