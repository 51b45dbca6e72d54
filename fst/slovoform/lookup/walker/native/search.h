/* The search for a word's paths. It touches no Python object, so it can run without the GIL.
 *
 * search.c tries the tiers in turn. analysis.c or generation.c walks one tier depth first, and
 * hands each whole path to results.c. ranking.c then merges and sorts the results.
 * ../python_search.py, ../python_results.py and ../python_ranking.py do the same in Python.
 *
 * A grammar with both a lexicon and rules has two guessers. The tier `guess` goes by analogy with
 * the lexicon's words, and knows no morphemes. The next, `guess/rules`, is the annotating tier.
 * Take the unknown word "blorked", with made-up weights:
 *
 *     guess        blork, past tense, weight 9
 *     guess/rules  blork, past tense, weight 20, cut as blork-ed
 *     the result   blork, past tense, weight 9, cut as blork-ed
 *
 * The annotations are the cuts and the base. The tier's other readings are dropped, unless `guess`
 * has none at all. Its tags are `Conventions.detailed_tags`, and have the bit ANNOTATED, so that
 * analysis can skip the tier when `guess` gave none of them. */
#ifndef SLOVOFORM_SEARCH_H
#define SLOVOFORM_SEARCH_H

#include "machine.h"
#include "vector.h"

/* These limits bound the time and the memory of one word. ../tables.py repeats most of them. */
enum {
    MAX_WORD = 1000,       /* The characters of the input. */
    MAX_PATH = 4096,       /* The arcs on a path. */
    MAX_STEPS = 1000000,   /* The work of a search. A step is one visit to a state. */
    MAX_RESULTS = 50000,   /* The paths that are kept. */
    MAX_LETTERS = 1 << 26, /* The letters of all results. */
    ARCS_PER_STEP = 16,    /* Looking at so many arcs counts as one more step. */
};

/* Letters are copied so many at a time, which is quicker than copying exact lengths. Every array
 * of letters has that much room to spare. */
enum { BLOCK = 8 };

/* The bits of `Request.flags`. ../tables.py repeats all but BEST_ONLY. */
enum {
    /* Bit n asks for tier n. The first tier that knows the word ends the search. */
    TIER_BITS = (1 << MAX_TIERS) - 1,
    /* The search goes on past a tier that knows the word. */
    EVERY_TIER = 1 << 8,
    /* Without this, a word with a joiner in it is looked for in the first tier only. */
    WHOLE_WORD = 1 << 9,
    /* Generation reads its input only as a base, and not as a lemma. */
    BASE_ONLY = 1 << 10,
    /* Only the first result will be read, so the others may be left out. */
    BEST_ONLY = 1 << 11,
    /* Every path gives a result, however alike they are and however high its weight. */
    UNMERGED = 1 << 12,
    /* The first tier is not searched by base. */
    NO_BASE = 1 << 13,
    /* The answer may come from the memo of recent words, and may be kept there. */
    REMEMBERED = 1 << 14,
    /* A word with two capitals in one part may be an acronym. It gets no result, and so is left to
     * the caller, unless the lexicon has it as an acronym and in no other way. A word with a
     * capital whose best reading is a RIVAL is left to the caller too. */
    CAPITALS_FALL_BACK = 1 << 15,
    /* A word with a stress mark that folding drops gets no result, and so is left to the caller. */
    SKIP_STRESSED = 1 << 16,
};

/* The flags from this bit up are a number: the most morphemes and features that a generated path
 * may have, or 0 for no bound. */
enum { SYMBOL_BOUND_SHIFT = 17 };

/* How a part of the search ended. Only OK is zero, so `if (status)` tests for failure. */
typedef enum { OK, PAST_LIMIT, DAMAGED, NO_MEMORY } Status;

/* What the caller asks about a word. */
typedef struct {
    bool generating;        /* The word is a lemma, whose forms are wanted. */
    const uint8_t *allowed; /* For each symbol, whether a result may have it. NULL allows all. */
    long flags;             /* The tiers to search, and the bits above. */
} Request;

/* A word of the input, after folding. */
typedef struct {
    Span letters;          /* In `Workspace.input`. It is empty if the word cannot be folded. */
    Span results;          /* In `Workspace.results`, once the word is looked up. */
    uint8_t casing;        /* The Casing in which it was typed. */
    bool has_joiner;       /* It has several parts. */
    bool has_alternates;   /* One of its letters may stand for another. */
    bool has_capitals;     /* One of its parts has two capitals or more. */
    bool has_stress_mark;  /* Folding dropped a stress mark. */
    bool is_respelt;       /* Folding changed more than letter case. */
    bool is_unchanged;     /* Folding changed nothing, so results may share the input's string. */
} Word;

/* The beam weight of a form that was found by its base. No beam cuts it off. */
#define FOUND_BY_BASE INT64_MIN
/* The best beam weight of a tier that has no result. A beam can be added to it without overflow. */
#define NO_RESULT (INT64_MAX / 2)
/* A beam that cuts nothing off. */
#define ENDLESS_BEAM (INT64_MAX / 4)
/* The numbers of a cut: where a morpheme ends in the text, and then the morpheme's symbol. */
enum { CUT_END, CUT_SYMBOL, CUT_SIZE };

/* A reading or a form. Its spans lie in `Workspace.letters`. */
typedef struct {
    int64_t weight;      /* In ticks, with the costs of letter case and style. */
    int64_t beam_weight; /* What the beam is applied to. In generation it stops at the lemma's
                          * tail, so that a paradigm is kept or dropped whole. */
    uint32_t tag;        /* The number of the tag's symbol. */
    uint8_t tier;        /* The number of the tier that gave it. */
    bool has_base;       /* The path has a BASE symbol. */
    Span text;           /* The written word. */
    Span lemma;          /* Its lemma. */
    Span base;           /* The word that it is formed from. It is empty without `has_base`. */
    Span cuts;           /* CUT_SIZE numbers for each morpheme. */
    Span features;       /* The FEATURE symbols along the path. */
} Result;

/* An arc that waits on the stack to be tried. */
typedef struct {
    uint64_t record; /* The arc, as the image has it. */
    double weight;   /* The weight of the path up to and with the arc. */
    uint16_t depth;  /* How many arcs `Workspace.path` has before it. */
    uint16_t from;   /* How many letters of the input are read before it. */
    uint16_t to;     /* How many are read after it. */
    uint8_t key;     /* Its key. */
    bool has_base;   /* In generation: the path up to and with it has read part of a base. */
} PendingArc;

/* An arc on the current path. Arcs that only copy a letter of the input are left out. */
typedef struct {
    const Pair *pair; /* Its labels. */
    double weight;    /* The weight of the path up to and with it. */
    uint32_t target;  /* The state that it enters. */
    uint16_t from;    /* How many letters of the input are read before it. */
    uint16_t to;      /* How many are read after it. */
} PathArc;

/* What to restore when the walk backs up over a flag diacritic. */
typedef struct {
    FlagSetting before; /* The feature, with its earlier value. */
    uint32_t depth;     /* The place of the flag diacritic on the path. */
} FlagUndo;

/* The memory of one thread's searches. It is used again, so most lookups allocate nothing. */
typedef struct {
    VECTOR(uint32_t) input;   /* The folded letters of the words at hand. */
    VECTOR(uint32_t) letters; /* The letters and symbols of their results. */
    VECTOR(Result) results;   /* Their results, word after word. */
    VECTOR(Result) scratch;   /* Room for merge sort. */

    VECTOR(PendingArc) stack; /* The arcs that wait. `Cursor.top` stands in for its count. */
    PendingArc *stack_end;    /* The end of the stack's memory. */

    /* What the latest path spells. A Spelling has the lengths. */
    VECTOR(uint32_t) lemma;                     /* Its lemma. */
    VECTOR(uint32_t) base;                      /* Its base. */
    uint32_t text[MAX_PATH + MAX_WORD + BLOCK]; /* Its written word. */
    uint32_t cuts[CUT_SIZE * MAX_PATH + BLOCK]; /* Where its morphemes end. */
    uint32_t features[MAX_PATH + BLOCK];        /* Its FEATURE symbols. */

    PathArc path[MAX_PATH];         /* The current path. */
    InputLetter word[MAX_WORD + 2]; /* The current word, and two end marks for the lookahead. */
    FlagUndo undos[MAX_PATH + 1];   /* One for each flag diacritic on the path that set a value. */
    size_t undo_count;              /* How many of them are in use. */
    int32_t flag_values[];          /* The value of each feature of the flag diacritics. */
} Workspace;

#define NO_TAG UINT32_MAX

/* What a path, or its first part, spells. The letters themselves are in the workspace. */
typedef struct {
    size_t text_length;     /* How much of `Workspace.text` it fills. */
    size_t lemma_length;    /* The same for `Workspace.lemma`. */
    size_t base_length;     /* The same for `Workspace.base`. */
    size_t cuts_length;     /* The same for `Workspace.cuts`. */
    size_t features_length; /* The same for `Workspace.features`. */
    size_t read;            /* How many letters of the input it covers. */
    double weight_at_tail;  /* The weight of the path up to and with its TAIL symbol. */
    uint32_t tag;           /* The number of its tag, or NO_TAG. */
    bool has_base;          /* It has a BASE symbol. */
    bool has_tail;          /* It has a TAIL symbol. */
} Spelling;

enum { NOT_SHARED = -1 }; /* See `Search.shared_casing`. */

/* The search for one word. */
typedef struct {
    const Machine *machine; /* What is searched. */
    const Request *request; /* What is asked. */
    Workspace *space;       /* Where the work is done. */
    const Word *word;       /* The word that is looked up. */

    int tier;               /* The number of the tier that is being walked. */
    Matching matching;      /* What `Workspace.word` is set up for, or MATCHINGS for nothing yet. */
    bool by_base;           /* Generation reads the input as a base, and not as a lemma. */
    bool is_probing;        /* The tier is walked only to learn whether it knows the word. */
    bool is_guarded;        /* Arcs must pass `guards_admit`. */
    bool is_known;          /* A tag was reached, even if the request does not allow it. */
    bool wants_annotations; /* A result has an ANNOTATED tag. */
    size_t steps;           /* The work so far, against MAX_STEPS. */

    double bound;                        /* No path of this tier with a higher weight is kept. */
    int64_t best_weight;                 /* The lowest weight of any result. */
    int64_t best_beam_weight[MAX_TIERS]; /* The lowest of each tier so far, or NO_RESULT. */

    /* Most paths differ from the one before only in their last arc, the tag. So the spelling of
     * the other arcs, the prefix, is kept. */
    Spelling prefix;    /* That of the latest path. */
    size_t spelt_depth; /* The length of that path, or 0 once an arc of its prefix is replaced. */
    int shared_casing;  /* If the latest result is just the prefix and a tag, that tag's Casing,
                         * and else NOT_SHARED. A like result can then share its letters. */
} Search;

/* The beam of a tier, in the direction of the search. */
static inline int64_t beam_of(const Search *search, const Tier *tier) {
    return search->request->generating ? tier->generation_beam : tier->analysis_beam;
}

/* search.c: Add the word's results to the workspace, best first. On failure it gets none. */
INTERNAL Status look_up(const Machine *, const Request *, Workspace *, Word *);

/* search.c: Make room for `more` arcs on a stack that holds `count`. Returns its new top, or NULL
 * if memory runs out. */
INTERNAL PendingArc *grow_stack(Workspace *, size_t count, size_t more);

/* analysis.c: Keep each path of the current tier whose lower side spells the word. */
INTERNAL Status walk_to_analyze(Search *);

/* analysis.c: Tell whether analysis scans with AVX2 here, and not with the portable code. */
INTERNAL bool uses_avx2(void);

/* generation.c: Keep each path of the current tier that has the word as its lemma, or its base. */
INTERNAL Status walk_to_generate(Search *);

/* guards.c: Take back what the flag diacritics from this depth of the path on have set. */
INTERNAL void undo_flags(Workspace *, uint32_t depth);

/* guards.c: Tell whether the path may go on by this arc, and apply any flag diacritic on it. */
INTERNAL bool guards_admit(Search *, const PendingArc *);

/* results.c: Make a result of the current path, unless it cannot be among the best. */
INTERNAL Status keep_path(Search *, size_t depth, double weight);

/* capitals.c: Write folded letters in title or upper case. With `is_name`, title case applies to
 * each part of the word. */
INTERNAL void recase(const Machine *, uint32_t *letters, size_t length, Casing, bool is_name);

/* ranking.c: Apply the beams to the results from `first` on, merge equal ones, and sort them. */
INTERNAL Status rank_results(Search *, size_t first);

#endif
