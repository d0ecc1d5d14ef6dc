-- The library, format 2. The tables of facts and their views are in library-facts.sql.
-- Lists are JSON arrays. Times are UTC, in ISO 8601. An id is never used again, so a link opens no other row.

CREATE TABLE institutions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL UNIQUE
);

-- Two funds can have one name. latest_agreement_id is the custody agreement in force, if there is one.
-- codes and short_names repeat the view fund_aliases.
CREATE TABLE funds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL,
    latest_agreement_id INTEGER REFERENCES agreements(id) ON DELETE SET NULL,
    codes TEXT NOT NULL DEFAULT '[]',
    short_names TEXT NOT NULL DEFAULT '[]'
);
CREATE INDEX funds_name ON funds(name_key);
CREATE INDEX funds_latest_agreement ON funds(latest_agreement_id);

-- The highest number given to a kind of document, also to a version that has gone.
CREATE TABLE last_versions (
    fund_id INTEGER NOT NULL REFERENCES funds(id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    version INTEGER NOT NULL,
    PRIMARY KEY (fund_id, kind)
) WITHOUT ROWID;

-- Every kind of document, as the machine read it; manager_id and custodian_id follow a review. rules is the edition of
-- the rules. read_with is the summary that came in the same prospectus, and holds the original.
CREATE TABLE agreements (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    fund_id INTEGER NOT NULL REFERENCES funds(id),
    version INTEGER NOT NULL,
    revision INTEGER NOT NULL DEFAULT 0,
    ingested_at TEXT NOT NULL,
    fund_name TEXT NOT NULL,
    fund_type TEXT NOT NULL,
    traits TEXT NOT NULL,
    date TEXT,
    manager TEXT,
    custodian TEXT,
    manager_id INTEGER REFERENCES institutions(id),
    custodian_id INTEGER REFERENCES institutions(id),
    file_name TEXT NOT NULL,
    format TEXT NOT NULL,
    is_summary INTEGER NOT NULL,
    text_sha256 TEXT NOT NULL,
    notices TEXT NOT NULL,
    cover TEXT NOT NULL,
    contents TEXT NOT NULL,
    signature TEXT NOT NULL,
    name_key TEXT NOT NULL DEFAULT '',
    rules INTEGER NOT NULL DEFAULT 1,
    grounds TEXT NOT NULL DEFAULT '[]',
    kind TEXT NOT NULL DEFAULT 'agreement',
    is_draft INTEGER NOT NULL DEFAULT 0,
    in_force_from TEXT,
    read_with INTEGER REFERENCES agreements(id),
    UNIQUE (fund_id, kind, version)
);
CREATE INDEX agreements_drafts ON agreements(fund_id) WHERE is_draft;
CREATE INDEX agreements_read_with ON agreements(read_with) WHERE read_with IS NOT NULL;
CREATE INDEX agreements_name ON agreements(name_key);
CREATE INDEX agreements_rules ON agreements(rules);

-- Codes and short names. A user's row speaks for the whole fund, and belongs to a document only to move with it.
CREATE TABLE aliases (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    kind TEXT NOT NULL CHECK (kind IN ('code', 'short_name')),
    name TEXT NOT NULL,
    name_key TEXT NOT NULL,
    share_class TEXT,
    found_in TEXT NOT NULL CHECK (found_in IN ('text', 'file_name', 'user')),
    quote TEXT NOT NULL,
    page INTEGER,
    is_removed INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX aliases_agreement ON aliases(agreement_id);
CREATE INDEX aliases_key ON aliases(name_key);

CREATE TABLE renamings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    fund_id INTEGER NOT NULL REFERENCES funds(id) ON DELETE CASCADE,
    old_name TEXT NOT NULL,
    old_key TEXT NOT NULL,
    new_name TEXT NOT NULL,
    new_key TEXT NOT NULL,
    recorded_at TEXT NOT NULL
);
CREATE INDEX renamings_fund ON renamings(fund_id);

-- Where a merge or a split took a version, so that its old links hold. Either fund may have gone since.
CREATE TABLE moved_versions (
    fund_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    version INTEGER NOT NULL,
    to_fund_id INTEGER NOT NULL,
    to_kind TEXT NOT NULL,
    to_version INTEGER NOT NULL,
    merged INTEGER NOT NULL,
    moved_at TEXT NOT NULL,
    PRIMARY KEY (fund_id, kind, version)
);

-- What a fund's drafts are held against, where that was chosen: a version, or a file's clauses as JSON.
CREATE TABLE precedents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    fund_id INTEGER NOT NULL REFERENCES funds(id) ON DELETE CASCADE,
    agreement_id INTEGER REFERENCES agreements(id) ON DELETE CASCADE,
    file_name TEXT,
    text TEXT,
    CHECK ((agreement_id IS NULL) != (text IS NULL))
);
CREATE INDEX precedents_fund ON precedents(fund_id);
CREATE INDEX precedents_agreement ON precedents(agreement_id);

CREATE TABLE parties (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    institution_id INTEGER REFERENCES institutions(id),
    role TEXT NOT NULL,
    name TEXT NOT NULL,
    clause TEXT,
    address TEXT,
    representative TEXT,
    approval_number TEXT,
    capital NUMERIC
);
CREATE INDEX parties_agreement ON parties(agreement_id);

-- The file's comments and tracked changes. number and reply_to count within the agreement; clause is a path.
CREATE TABLE markup (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('comment', 'insertion', 'deletion')),
    author TEXT NOT NULL,
    date TEXT,
    text TEXT NOT NULL,
    clause TEXT,
    span_start INTEGER NOT NULL,
    span_end INTEGER NOT NULL,
    quote TEXT NOT NULL,
    reply_to INTEGER,
    resolved INTEGER NOT NULL,
    moved INTEGER NOT NULL,
    inserted_by TEXT
);
CREATE INDEX markup_agreement ON markup(agreement_id);

-- Every file known to hold this agreement's text, so that it is not read twice.
CREATE TABLE files (
    sha256 TEXT NOT NULL,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    file_name TEXT NOT NULL,
    PRIMARY KEY (sha256, agreement_id)
);
CREATE INDEX files_agreement ON files(agreement_id);

CREATE TABLE originals (
    agreement_id INTEGER PRIMARY KEY REFERENCES agreements(id) ON DELETE CASCADE,
    content BLOB NOT NULL
);

-- id is agreement_id * 1000000 + the clause's rank in reading order.
CREATE TABLE clauses (
    id INTEGER PRIMARY KEY,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    path TEXT NOT NULL,
    parent TEXT,
    number TEXT NOT NULL,
    citation TEXT NOT NULL,
    heading TEXT,
    topic TEXT NOT NULL,
    text TEXT NOT NULL,
    page INTEGER,
    line INTEGER,
    positions TEXT NOT NULL,
    places TEXT NOT NULL,
    UNIQUE (agreement_id, path)
);

-- The clauses and facts of a document in force are as its fund's supplements amend it. This keeps them as signed, in JSON.
CREATE TABLE signed_texts (
    agreement_id INTEGER PRIMARY KEY REFERENCES agreements(id) ON DELETE CASCADE,
    clauses TEXT NOT NULL,
    facts TEXT NOT NULL
);

-- Each instruction of a supplement to this document. clause, citation, quote and page are the supplement's.
CREATE TABLE amendments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    supplement TEXT NOT NULL,
    date TEXT,
    action TEXT NOT NULL,
    status TEXT NOT NULL,
    clause TEXT NOT NULL,
    citation TEXT NOT NULL,
    quote TEXT NOT NULL,
    page INTEGER,
    targets TEXT NOT NULL,
    before TEXT NOT NULL,
    before_focus TEXT NOT NULL
);
CREATE INDEX amendments_agreement ON amendments(agreement_id);

-- The amendment that marks a fact. before is the fact's sentence as signed.
CREATE TABLE amended_facts (
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    supplement TEXT NOT NULL,
    date TEXT,
    action TEXT NOT NULL,
    status TEXT NOT NULL,
    clause TEXT NOT NULL,
    citation TEXT NOT NULL,
    quote TEXT NOT NULL,
    page INTEGER,
    targets TEXT NOT NULL,
    before TEXT NOT NULL,
    before_focus TEXT NOT NULL,
    PRIMARY KEY (agreement_id, kind, number)
);

-- Indexes pairs of normalised characters, which tuoguan supplies. FTS5's own 'rebuild' cannot make them.
CREATE VIRTUAL TABLE clauses_fts USING FTS5 (text, content="clauses", content_rowid="id", tokenize="ascii", prefix="1");

-- What a search is filtered and counted by. duties is like ' custodian:obligation manager:right '.
CREATE TABLE clauses_fts_facets (
    clause_id INTEGER PRIMARY KEY REFERENCES clauses(id) ON DELETE CASCADE,
    topic TEXT NOT NULL,
    duties TEXT NOT NULL
);

-- Each distinct sentence under its headings, once however many agreements have it. key and setting are normalised.
CREATE TABLE sentences (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    digest INTEGER NOT NULL UNIQUE,
    key TEXT NOT NULL,
    setting TEXT NOT NULL,
    is_heading INTEGER NOT NULL
);

-- Pairs of characters, as in clauses_fts.
CREATE VIRTUAL TABLE sentences_fts USING FTS5 (
    key, setting, content="sentences", content_rowid="id", tokenize="ascii", prefix="1", columnsize=0
);

CREATE TABLE sentence_places (
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    start INTEGER NOT NULL,
    end INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL REFERENCES sentences(id),
    PRIMARY KEY (clause_id, start)
) WITHOUT ROWID;
CREATE INDEX sentence_places_sentence ON sentence_places(sentence_id, clause_id, start, end);

CREATE TABLE graph_nodes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    label TEXT,
    fact INTEGER,
    UNIQUE (agreement_id, key)
);

CREATE TABLE graph_edges (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    kind TEXT NOT NULL,
    clause TEXT NOT NULL
);
CREATE INDEX graph_edges_agreement ON graph_edges(agreement_id);

-- What agreements answer on the items of the comparison, with reviews applied. item and answer are JSON, and internal.
CREATE TABLE compared_answers (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    item TEXT NOT NULL,
    answer TEXT NOT NULL,
    UNIQUE (item, answer)
);

-- Bit n of agreements, counted from the lowest of its first byte, is set if agreement block * 1024 + n gives the answer.
CREATE TABLE compared_answers_given (
    block INTEGER NOT NULL,
    answer_id INTEGER NOT NULL REFERENCES compared_answers(id),
    agreements BLOB NOT NULL,
    PRIMARY KEY (block, answer_id)
) WITHOUT ROWID;
CREATE INDEX compared_answers_given_answer ON compared_answers_given(answer_id);

-- Where each reviewed fact, profile, finding, point, comment or sign-off stands now.
-- machine and reviewed are the whole fact, as JSON.
CREATE TABLE reviewed_items (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    number INTEGER,
    finding TEXT,
    state TEXT NOT NULL CHECK (state IN (
        'confirmed', 'corrected', 'added', 'rejected', 'dismissed', 'withdrawn', 'accepted', 'requested', 'noted', 'signed'
    )),
    outdated INTEGER NOT NULL DEFAULT 0,
    machine TEXT,
    reviewed TEXT NOT NULL,
    value NUMERIC AS (json_extract(reviewed, '$.value')),
    UNIQUE (agreement_id, kind, number),
    UNIQUE (agreement_id, finding)
);

-- The history: rows are added and never changed.
CREATE TABLE reviews (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    item_id INTEGER NOT NULL REFERENCES reviewed_items(id) ON DELETE CASCADE,
    action TEXT NOT NULL CHECK (action IN (
        'confirm', 'correct', 'reject', 'add', 'dismiss', 'withdraw', 'accept', 'request', 'comment', 'sign_off'
    )),
    reviewer TEXT NOT NULL,
    reviewed_at TEXT NOT NULL,
    note TEXT NOT NULL,
    changes TEXT NOT NULL,
    machine TEXT,
    made_on_version INTEGER NOT NULL
);
CREATE INDEX reviews_item ON reviews(item_id);

CREATE TABLE labels (
    list TEXT NOT NULL,
    id TEXT NOT NULL,
    zh TEXT NOT NULL,
    en TEXT NOT NULL,
    PRIMARY KEY (list, id)
) WITHOUT ROWID;

-- Every version's profile, with its review applied.
CREATE VIEW profiles AS
SELECT a.id AS agreement_id, a.fund_id, a.version,
    CASE WHEN NOT r.outdated THEN json_extract(r.reviewed, '$.fund_type') ELSE a.fund_type END AS fund_type,
    CASE WHEN NOT r.outdated THEN json_extract(r.reviewed, '$.traits') ELSE a.traits END AS traits,
    CASE WHEN NOT r.outdated THEN json_extract(r.reviewed, '$.manager') ELSE a.manager END AS manager,
    CASE WHEN NOT r.outdated THEN json_extract(r.reviewed, '$.custodian') ELSE a.custodian END AS custodian,
    CASE WHEN r.outdated THEN 'outdated' ELSE r.state END AS review
FROM agreements a
LEFT JOIN reviewed_items r ON r.agreement_id = a.id AND r.kind = 'profile' AND r.number = 1 AND r.state != 'withdrawn';

CREATE VIEW current_funds AS
SELECT funds.id AS fund_id, funds.name AS fund_name, a.version, p.fund_type,
    coalesce(labels.zh, p.fund_type) AS fund_type_zh, coalesce(labels.en, p.fund_type) AS fund_type_en,
    p.traits, m.name AS manager, c.name AS custodian, a.date, a.is_summary, a.file_name, a.id AS agreement_id,
    p.review AS profile_review, funds.codes, funds.short_names
FROM funds
JOIN agreements a ON a.id = funds.latest_agreement_id
JOIN profiles p ON p.agreement_id = a.id
LEFT JOIN institutions m ON m.id = a.manager_id
LEFT JOIN institutions c ON c.id = a.custodian_id
LEFT JOIN labels ON labels.list = 'fund_types' AND labels.id = p.fund_type;

-- The codes and short names that hold, once for each document that gives them.
CREATE VIEW fund_aliases AS
SELECT a.fund_id, funds.name AS fund_name, x.kind, x.name, x.share_class, x.found_in, x.quote, x.page, x.name_key,
    x.agreement_id
FROM aliases x
JOIN agreements a ON a.id = x.agreement_id
JOIN funds ON funds.id = a.fund_id
WHERE NOT EXISTS (SELECT 1 FROM aliases gone JOIN agreements its ON its.id = gone.agreement_id
    WHERE gone.name_key = x.name_key AND gone.is_removed AND its.fund_id = a.fund_id);

CREATE VIEW current_clauses AS
SELECT funds.id AS fund_id, funds.name AS fund_name, c.path, c.citation, c.heading, c.topic,
    coalesce(labels.zh, c.topic) AS topic_zh, coalesce(labels.en, c.topic) AS topic_en,
    c.text, c.page, c.line, c.id AS clause_id, c.agreement_id
FROM funds
JOIN clauses c ON c.agreement_id = funds.latest_agreement_id
LEFT JOIN labels ON labels.list = 'topics' AND labels.id = c.topic;

-- Every document in force, of any kind. edition names it after its fund and an @.
CREATE VIEW documents AS
SELECT funds.id AS fund_id, funds.name AS fund_name, a.kind AS document,
    coalesce(labels.zh, a.kind) AS document_zh, coalesce(labels.en, a.kind) AS document_en,
    CASE a.kind WHEN 'agreement' THEN '' WHEN 'fund_contract' THEN 'contract.' ELSE a.kind || '.' END || a.version AS edition,
    a.version, a.date, a.in_force_from, a.is_summary, a.file_name, a.id AS agreement_id
FROM funds
JOIN agreements a ON a.fund_id = funds.id
LEFT JOIN labels ON labels.list = 'documents' AND labels.id = a.kind
WHERE NOT a.is_draft AND (a.kind = 'supplement' OR a.id = (
    SELECT id FROM agreements WHERE fund_id = a.fund_id AND kind = a.kind ORDER BY is_draft, is_summary, version DESC LIMIT 1));

CREATE VIEW document_clauses AS
SELECT d.fund_id, d.fund_name, d.document, d.document_zh, d.document_en, d.edition, c.path, c.citation, c.heading, c.topic,
    coalesce(labels.zh, c.topic) AS topic_zh, coalesce(labels.en, c.topic) AS topic_en,
    c.text, c.page, c.line, c.id AS clause_id, c.agreement_id
FROM documents d
JOIN clauses c ON c.agreement_id = d.agreement_id
LEFT JOIN labels ON labels.list = CASE WHEN d.document != 'agreement' AND c.topic IN (
    SELECT id FROM labels WHERE list = 'topics_of_any_document') THEN 'topics_of_any_document' ELSE 'topics' END
    AND labels.id = c.topic;

-- The node of a duty or a limit has no label: duty:17 is number 17 of its fund in current_duties.
CREATE VIEW current_graph_edges AS
SELECT funds.id AS fund_id, funds.name AS fund_name, e.source, s.label AS source_label, e.kind,
    coalesce(labels.zh, e.kind) AS kind_zh, coalesce(labels.en, e.kind) AS kind_en,
    e.target, t.label AS target_label, e.clause, c.citation, c.id AS clause_id, e.agreement_id
FROM funds
JOIN graph_edges e ON e.agreement_id = funds.latest_agreement_id
LEFT JOIN graph_nodes s ON s.agreement_id = e.agreement_id AND s.key = e.source
LEFT JOIN graph_nodes t ON t.agreement_id = e.agreement_id AND t.key = e.target
LEFT JOIN clauses c ON c.agreement_id = e.agreement_id AND c.path = e.clause
LEFT JOIN labels ON labels.list = 'edge_kinds' AND labels.id = e.kind;

CREATE VIEW review_history AS
SELECT a.fund_id, funds.name AS fund_name, a.version, r.reviewed_at, r.reviewer, r.action, i.kind, i.number, i.finding,
    r.changes, r.note, i.state, i.outdated, json_extract(i.reviewed, '$.clause') AS clause,
    json_extract(i.reviewed, '$.quote') AS quote, r.machine, r.made_on_version, r.id AS review_id,
    a.kind AS document
FROM reviews r
JOIN reviewed_items i ON i.id = r.item_id
JOIN agreements a ON a.id = i.agreement_id
JOIN funds ON funds.id = a.fund_id;
