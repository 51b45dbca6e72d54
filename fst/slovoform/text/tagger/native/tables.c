/* Read the DecoderTables of ../decoder_tables.py. Every number that will index an array is checked
 * here, so the search needs no checks. */
#include "decoder.h"

/* Raise ValueError, unless an error is set already, and return false. */
static bool refuse_tables(void) {
    if (!PyErr_Occurred()) {
        PyErr_SetString(PyExc_ValueError, "the decoder's tables do not fit");
    }
    return false;
}

/* Tell whether `index` fits an array of `count` items. */
static bool is_index(int index, int count) {
    return index >= 0 && index < count;
}

static bool is_position(const Decoder *decoder, int position) {
    const int count = first_dynamic_position(decoder) + CHOSEN_COUNT + decoder->behind_count;
    return is_index(position, count);
}

static bool is_attribute(const Decoder *decoder, int attribute) {
    return is_index(attribute, FIRST_VIEW + decoder->view_count);
}

/* Tell whether an object is a tuple of at most `limit` items. */
static bool is_tuple_within(PyObject *object, int limit) {
    return PyTuple_Check(object) && PyTuple_GET_SIZE(object) <= limit;
}

/* Check the numbers of weights and of views, and the settings of the search. */
static bool has_valid_sizes(const Decoder *decoder) {
    const Py_ssize_t weight_count = decoder->weights.len;
    if (weight_count < 1 || weight_count > INT32_MAX) {
        return false;
    }
    const bool is_power_of_two = (weight_count & (weight_count - 1)) == 0;
    const bool views_fit = decoder->view_count >= MIN_VIEWS && decoder->view_count <= MAX_VIEWS;
    const bool beam_fits = decoder->beam >= 1 && decoder->beam <= MAX_BEAM;
    const bool threshold_fits = decoder->threshold >= 0 && decoder->threshold < THRESHOLD_LIMIT;
    return is_power_of_two && views_fit && beam_fits && threshold_fits;
}

/* Count the landmarks behind, and note which of them each one blocks. */
static bool read_landmarks(Decoder *decoder, PyObject *blockers) {
    if (!is_tuple_within(blockers, MAX_LANDMARKS)) {
        return false;
    }
    decoder->behind_count = (int)PyTuple_GET_SIZE(blockers);
    if (decoder->ahead_count < 0 || decoder->ahead_count > MAX_LANDMARKS - decoder->behind_count) {
        return false;
    }
    for (int landmark = 0; landmark < decoder->behind_count; landmark++) {
        int blocker;
        if (!PyArg_Parse(PyTuple_GET_ITEM(blockers, landmark), "i", &blocker)) {
            return false;
        }
        if (blocker == NO_POSITION) {
            continue;
        }
        if (!is_index(blocker, decoder->behind_count)) {
            return false;
        }
        decoder->blocks[blocker] |= 1u << landmark;
    }
    return true;
}

/* Read one term of a context, and check the positions and the attribute that it names. */
static bool read_term(const Decoder *decoder, PyObject *fields, Term *term) {
    if (!PyArg_Parse(fields, "(iii)", &term->position, &term->attribute, &term->other_position)) {
        return false;
    }
    if (!is_position(decoder, term->position)) {
        return false;
    }
    if (term->attribute == RELATION) {
        return is_position(decoder, term->other_position);
    }
    return term->attribute == DISTANCE || is_attribute(decoder, term->attribute);
}

/* Read the contexts, each of which is a tuple of terms. */
static bool read_contexts(Decoder *decoder, PyObject *contexts) {
    if (!is_tuple_within(contexts, MAX_TEMPLATES)) {
        return false;
    }
    decoder->context_count = (int)PyTuple_GET_SIZE(contexts);
    for (int i = 0; i < decoder->context_count; i++) {
        PyObject *terms = PyTuple_GET_ITEM(contexts, i);
        if (!is_tuple_within(terms, MAX_TERMS)) {
            return false;
        }
        Context *context = &decoder->contexts[i];
        context->term_count = (int)PyTuple_GET_SIZE(terms);
        for (int j = 0; j < context->term_count; j++) {
            if (!read_term(decoder, PyTuple_GET_ITEM(terms, j), &context->terms[j])) {
                return false;
            }
        }
    }
    return true;
}

/* Read the labels, each of which is a tuple of attributes. */
static bool read_labels(Decoder *decoder, PyObject *labels) {
    if (!is_tuple_within(labels, MAX_TEMPLATES)) {
        return false;
    }
    decoder->label_count = (int)PyTuple_GET_SIZE(labels);
    for (int i = 0; i < decoder->label_count; i++) {
        PyObject *attributes = PyTuple_GET_ITEM(labels, i);
        if (!is_tuple_within(attributes, MAX_TERMS)) {
            return false;
        }
        Label *label = &decoder->labels[i];
        label->attribute_count = (int)PyTuple_GET_SIZE(attributes);
        for (int j = 0; j < label->attribute_count; j++) {
            if (!PyArg_Parse(PyTuple_GET_ITEM(attributes, j), "i", &label->attributes[j])) {
                return false;
            }
            if (!is_attribute(decoder, label->attributes[j])) {
                return false;
            }
        }
    }
    return true;
}

/* Read one template, and check the context, the label and the position that it names. */
static bool read_template(const Decoder *decoder, PyObject *fields, Template *template) {
    if (!PyArg_Parse(fields, "(iii)", &template->context, &template->label,
                     &template->agrees_with)) {
        return false;
    }
    if (template->agrees_with != NO_POSITION && !is_position(decoder, template->agrees_with)) {
        return false;
    }
    return is_index(template->context, decoder->context_count) &&
           is_index(template->label, decoder->label_count);
}

/* Tell whether a template looks at any position that differs from one hypothesis to another. */
static bool is_dynamic(const Decoder *decoder, const Template *template) {
    const int first_dynamic = first_dynamic_position(decoder);
    const Context *context = &decoder->contexts[template->context];
    for (int i = 0; i < context->term_count; i++) {
        const Term *term = &context->terms[i];
        if (term->position >= first_dynamic || term->other_position >= first_dynamic) {
            return true;
        }
    }
    return template->agrees_with >= first_dynamic;
}

static bool uses_context(const TemplateGroup *group, int context) {
    for (int i = 0; i < group->context_count; i++) {
        if (group->contexts[i] == context) {
            return true;
        }
    }
    return false;
}

/* Append a template to the static group or to the dynamic one. */
static void add_template(Decoder *decoder, const Template *template) {
    TemplateGroup *group = &decoder->static_templates;
    if (is_dynamic(decoder, template)) {
        group = &decoder->dynamic_templates;
    }
    if (!uses_context(group, template->context)) {
        group->contexts[group->context_count++] = template->context;
    }
    group->templates[group->count++] = *template;
    if (template->agrees_with == NO_POSITION) {
        group->count_without_agreement++;
    }
}

/* Read the templates, and sort them into their groups with those that measure agreement last. */
static bool read_templates(Decoder *decoder, PyObject *listed) {
    if (!is_tuple_within(listed, MAX_TEMPLATES)) {
        return false;
    }
    const int count = (int)PyTuple_GET_SIZE(listed);
    Template templates[MAX_TEMPLATES];
    for (int i = 0; i < count; i++) {
        if (!read_template(decoder, PyTuple_GET_ITEM(listed, i), &templates[i])) {
            return false;
        }
        templates[i].salt = mix(TEMPLATE_SEED, (uint32_t)i);
    }
    for (int i = 0; i < count; i++) {
        if (templates[i].agrees_with == NO_POSITION) {
            add_template(decoder, &templates[i]);
        }
    }
    for (int i = 0; i < count; i++) {
        if (templates[i].agrees_with != NO_POSITION) {
            add_template(decoder, &templates[i]);
        }
    }
    return true;
}

bool read_tables(Decoder *decoder, PyObject *arguments) {
    PyObject *blockers, *contexts, *labels, *templates, *encode_tag;
    /* The brackets hold the fields of DecoderTables, in their order. */
    if (!PyArg_ParseTuple(arguments, "(iOiOOOiiO)y*", &decoder->view_count, &blockers,
                          &decoder->ahead_count, &contexts, &labels, &templates, &decoder->beam,
                          &decoder->threshold, &encode_tag, &decoder->weights)) {
        return false;
    }
    decoder->encode_tag = Py_NewRef(encode_tag);
    decoder->index_mask = (uint32_t)(decoder->weights.len - 1);
    /* Each step checks its numbers against the counts that the earlier steps have read. */
    if (!has_valid_sizes(decoder) || !read_landmarks(decoder, blockers) ||
        !read_contexts(decoder, contexts) || !read_labels(decoder, labels) ||
        !read_templates(decoder, templates)) {
        return refuse_tables();
    }
    return true;
}
