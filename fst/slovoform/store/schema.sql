-- Format 2. docs/store.md describes it.

CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL);
-- The grammar's files. A context model is a blob, and all others are text.
CREATE TABLE sources (path TEXT PRIMARY KEY, text TEXT NOT NULL);

CREATE TABLE paradigm_types (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    inflecting TEXT NOT NULL
);

CREATE TABLE grammatical_classes (
    id INTEGER PRIMARY KEY,
    type_id INTEGER REFERENCES paradigm_types,
    pos TEXT NOT NULL,
    features TEXT NOT NULL,
    proper INTEGER NOT NULL,
    UNIQUE (pos, features)
);

CREATE TABLE paradigm_classes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    grammatical_class_id INTEGER NOT NULL REFERENCES grammatical_classes,
    lemma_prefix TEXT NOT NULL DEFAULT '',
    lemma_ending TEXT NOT NULL DEFAULT '',
    revision INTEGER NOT NULL DEFAULT 1
);

CREATE TABLE inflections (
    class_id INTEGER NOT NULL REFERENCES paradigm_classes ON DELETE CASCADE,
    position INTEGER NOT NULL,
    features TEXT NOT NULL,
    prefix TEXT NOT NULL DEFAULT '',
    ending TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (class_id, position)
) WITHOUT ROWID;

CREATE TABLE schemes (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    features TEXT NOT NULL,
    words TEXT NOT NULL
);

CREATE TABLE class_schemes (
    class_id INTEGER NOT NULL REFERENCES paradigm_classes ON DELETE CASCADE,
    scheme_id INTEGER NOT NULL REFERENCES schemes,
    PRIMARY KEY (class_id, scheme_id)
) WITHOUT ROWID;

CREATE TABLE words (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    lemma TEXT NOT NULL,
    class_id INTEGER NOT NULL REFERENCES paradigm_classes,
    base TEXT,
    weight REAL CHECK (weight >= 0),
    stress TEXT NOT NULL DEFAULT '',
    revision INTEGER NOT NULL DEFAULT 1,
    -- These three are derived: the count of other words with the lemma, and two sort keys.
    homonyms INTEGER NOT NULL DEFAULT 0,
    forward TEXT,
    backward TEXT
);

CREATE VIEW stems AS
SELECT w.id AS word_id, w.lemma, w.class_id,
       substr(w.lemma, length(c.lemma_prefix) + 1,
              length(w.lemma) - length(c.lemma_prefix) - length(c.lemma_ending)) AS stem
FROM words w JOIN paradigm_classes c ON c.id = w.class_id;

CREATE VIEW forms AS
SELECT s.word_id, s.lemma, i.prefix || s.stem || i.ending AS form, g.pos,
       g.features AS word_features, i.features
FROM stems s
JOIN inflections i ON i.class_id = s.class_id
JOIN paradigm_classes c ON c.id = s.class_id
JOIN grammatical_classes g ON g.id = c.grammatical_class_id;

-- Once the words are in:

CREATE INDEX inflections_by_ending ON inflections (ending, prefix);
CREATE INDEX words_by_lemma ON words (lemma);
CREATE INDEX words_by_class ON words (class_id, homonyms);
CREATE INDEX words_forward ON words (forward, id, class_id, homonyms);
CREATE INDEX words_backward ON words (backward, id, class_id, homonyms);

UPDATE words SET homonyms = (SELECT count(*) - 1 FROM words other WHERE other.lemma = words.lemma)
WHERE lemma IN (SELECT lemma FROM words GROUP BY lemma HAVING count(*) > 1);

CREATE TRIGGER word_added AFTER INSERT ON words BEGIN
    UPDATE words SET homonyms = (SELECT count(*) - 1 FROM words WHERE lemma = NEW.lemma)
    WHERE lemma = NEW.lemma;
END;

CREATE TRIGGER word_deleted AFTER DELETE ON words BEGIN
    UPDATE words SET homonyms = homonyms - 1 WHERE lemma = OLD.lemma;
END;

CREATE TRIGGER word_renamed AFTER UPDATE OF lemma ON words WHEN OLD.lemma != NEW.lemma BEGIN
    UPDATE words SET homonyms = homonyms - 1 WHERE lemma = OLD.lemma;
    UPDATE words SET homonyms = (SELECT count(*) - 1 FROM words WHERE lemma = NEW.lemma)
    WHERE lemma = NEW.lemma;
    UPDATE words SET forward = NULL, backward = NULL WHERE id = NEW.id;
END;

-- SQLite checks foreign keys only on request, and this holds for every client.
CREATE TRIGGER class_deleted BEFORE DELETE ON paradigm_classes BEGIN
    SELECT RAISE(ABORT, 'the class is in use') FROM words WHERE class_id = OLD.id;
    DELETE FROM inflections WHERE class_id = OLD.id;
    DELETE FROM class_schemes WHERE class_id = OLD.id;
END;
