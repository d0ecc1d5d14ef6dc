-- Generated from the model by extractor/store/fact_schema.py; see docs/library.md.
-- A table holds what the machine read in every version. Offsets count characters of the clause's text, from 0.
-- Its current_ view holds the latest versions, with reviews applied, and with quotes and labels.
-- Its document_ view holds the same of every document in force: contracts, prospectuses and supplements too.

CREATE TABLE limits (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    concept TEXT NOT NULL,
    comparator TEXT NOT NULL,
    value NUMERIC NOT NULL,
    unit TEXT NOT NULL,
    base TEXT,
    scope TEXT NOT NULL,
    measured_text TEXT NOT NULL,
    condition TEXT,
    exception TEXT,
    period TEXT,
    tested TEXT,
    cure TEXT,
    cure_amount NUMERIC,
    cure_unit TEXT,
    cure_clause TEXT,
    cure_text TEXT,
    measure TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX limits_agreement ON limits(agreement_id);
CREATE INDEX limits_clause ON limits(clause_id);

CREATE VIEW current_limits AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.concept AS concept,
    coalesce((SELECT zh FROM labels WHERE list IN ('concepts') AND labels.id = f.concept), f.concept) AS concept_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('concepts') AND labels.id = f.concept), f.concept) AS concept_en,
    f.comparator AS comparator,
    f.value AS value,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.base AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('bases') AND labels.id = f.base), f.base) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('bases') AND labels.id = f.base), f.base) AS base_en,
    f.scope AS scope,
    coalesce((SELECT zh FROM labels WHERE list IN ('scopes') AND labels.id = f.scope), f.scope) AS scope_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('scopes') AND labels.id = f.scope), f.scope) AS scope_en,
    f.measured_text AS measured_text,
    f.condition AS condition,
    f.exception AS exception,
    f.period AS period,
    coalesce((SELECT zh FROM labels WHERE list IN ('periods') AND labels.id = f.period), f.period) AS period_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('periods') AND labels.id = f.period), f.period) AS period_en,
    f.tested AS tested,
    coalesce((SELECT zh FROM labels WHERE list IN ('test_times') AND labels.id = f.tested), f.tested) AS tested_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('test_times') AND labels.id = f.tested), f.tested) AS tested_en,
    f.cure AS cure,
    coalesce((SELECT zh FROM labels WHERE list IN ('cures') AND labels.id = f.cure), f.cure) AS cure_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('cures') AND labels.id = f.cure), f.cure) AS cure_en,
    f.cure_amount AS cure_amount,
    f.cure_unit AS cure_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.cure_unit), f.cure_unit) AS cure_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.cure_unit), f.cure_unit) AS cure_unit_en,
    f.cure_clause AS cure_clause,
    f.cure_text AS cure_text,
    f.measure AS measure,
    json_extract(f.measure, '$.zh') AS measure_zh,
    json_extract(f.measure, '$.en') AS measure_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN limits f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'limits' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'limits' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.concept') AS TEXT) AS concept,
    coalesce((SELECT zh FROM labels WHERE list IN ('concepts') AND labels.id = CAST(json_extract(r.reviewed, '$.concept') AS TEXT)), CAST(json_extract(r.reviewed, '$.concept') AS TEXT)) AS concept_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('concepts') AND labels.id = CAST(json_extract(r.reviewed, '$.concept') AS TEXT)), CAST(json_extract(r.reviewed, '$.concept') AS TEXT)) AS concept_en,
    CAST(json_extract(r.reviewed, '$.comparator') AS TEXT) AS comparator,
    r.value AS value,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.base') AS TEXT) AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_en,
    CAST(json_extract(r.reviewed, '$.scope') AS TEXT) AS scope,
    coalesce((SELECT zh FROM labels WHERE list IN ('scopes') AND labels.id = CAST(json_extract(r.reviewed, '$.scope') AS TEXT)), CAST(json_extract(r.reviewed, '$.scope') AS TEXT)) AS scope_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('scopes') AND labels.id = CAST(json_extract(r.reviewed, '$.scope') AS TEXT)), CAST(json_extract(r.reviewed, '$.scope') AS TEXT)) AS scope_en,
    CAST(json_extract(r.reviewed, '$.measured_text') AS TEXT) AS measured_text,
    CAST(json_extract(r.reviewed, '$.condition') AS TEXT) AS condition,
    CAST(json_extract(r.reviewed, '$.exception') AS TEXT) AS exception,
    CAST(json_extract(r.reviewed, '$.period') AS TEXT) AS period,
    coalesce((SELECT zh FROM labels WHERE list IN ('periods') AND labels.id = CAST(json_extract(r.reviewed, '$.period') AS TEXT)), CAST(json_extract(r.reviewed, '$.period') AS TEXT)) AS period_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('periods') AND labels.id = CAST(json_extract(r.reviewed, '$.period') AS TEXT)), CAST(json_extract(r.reviewed, '$.period') AS TEXT)) AS period_en,
    CAST(json_extract(r.reviewed, '$.tested') AS TEXT) AS tested,
    coalesce((SELECT zh FROM labels WHERE list IN ('test_times') AND labels.id = CAST(json_extract(r.reviewed, '$.tested') AS TEXT)), CAST(json_extract(r.reviewed, '$.tested') AS TEXT)) AS tested_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('test_times') AND labels.id = CAST(json_extract(r.reviewed, '$.tested') AS TEXT)), CAST(json_extract(r.reviewed, '$.tested') AS TEXT)) AS tested_en,
    CAST(json_extract(r.reviewed, '$.cure') AS TEXT) AS cure,
    coalesce((SELECT zh FROM labels WHERE list IN ('cures') AND labels.id = CAST(json_extract(r.reviewed, '$.cure') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure') AS TEXT)) AS cure_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('cures') AND labels.id = CAST(json_extract(r.reviewed, '$.cure') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure') AS TEXT)) AS cure_en,
    CAST(json_extract(r.reviewed, '$.cure_amount') AS NUMERIC) AS cure_amount,
    CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT) AS cure_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)) AS cure_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)) AS cure_unit_en,
    CAST(json_extract(r.reviewed, '$.cure_clause') AS TEXT) AS cure_clause,
    CAST(json_extract(r.reviewed, '$.cure_text') AS TEXT) AS cure_text,
    CAST(json_extract(r.reviewed, '$.measure') AS TEXT) AS measure,
    json_extract(CAST(json_extract(r.reviewed, '$.measure') AS TEXT), '$.zh') AS measure_zh,
    json_extract(CAST(json_extract(r.reviewed, '$.measure') AS TEXT), '$.en') AS measure_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'limits' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_limits AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.concept AS concept,
    coalesce((SELECT zh FROM labels WHERE list IN ('concepts') AND labels.id = f.concept), f.concept) AS concept_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('concepts') AND labels.id = f.concept), f.concept) AS concept_en,
    f.comparator AS comparator,
    f.value AS value,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.base AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('bases') AND labels.id = f.base), f.base) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('bases') AND labels.id = f.base), f.base) AS base_en,
    f.scope AS scope,
    coalesce((SELECT zh FROM labels WHERE list IN ('scopes') AND labels.id = f.scope), f.scope) AS scope_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('scopes') AND labels.id = f.scope), f.scope) AS scope_en,
    f.measured_text AS measured_text,
    f.condition AS condition,
    f.exception AS exception,
    f.period AS period,
    coalesce((SELECT zh FROM labels WHERE list IN ('periods') AND labels.id = f.period), f.period) AS period_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('periods') AND labels.id = f.period), f.period) AS period_en,
    f.tested AS tested,
    coalesce((SELECT zh FROM labels WHERE list IN ('test_times') AND labels.id = f.tested), f.tested) AS tested_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('test_times') AND labels.id = f.tested), f.tested) AS tested_en,
    f.cure AS cure,
    coalesce((SELECT zh FROM labels WHERE list IN ('cures') AND labels.id = f.cure), f.cure) AS cure_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('cures') AND labels.id = f.cure), f.cure) AS cure_en,
    f.cure_amount AS cure_amount,
    f.cure_unit AS cure_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.cure_unit), f.cure_unit) AS cure_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.cure_unit), f.cure_unit) AS cure_unit_en,
    f.cure_clause AS cure_clause,
    f.cure_text AS cure_text,
    f.measure AS measure,
    json_extract(f.measure, '$.zh') AS measure_zh,
    json_extract(f.measure, '$.en') AS measure_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN limits f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'limits' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'limits' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.concept') AS TEXT) AS concept,
    coalesce((SELECT zh FROM labels WHERE list IN ('concepts') AND labels.id = CAST(json_extract(r.reviewed, '$.concept') AS TEXT)), CAST(json_extract(r.reviewed, '$.concept') AS TEXT)) AS concept_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('concepts') AND labels.id = CAST(json_extract(r.reviewed, '$.concept') AS TEXT)), CAST(json_extract(r.reviewed, '$.concept') AS TEXT)) AS concept_en,
    CAST(json_extract(r.reviewed, '$.comparator') AS TEXT) AS comparator,
    r.value AS value,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.base') AS TEXT) AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_en,
    CAST(json_extract(r.reviewed, '$.scope') AS TEXT) AS scope,
    coalesce((SELECT zh FROM labels WHERE list IN ('scopes') AND labels.id = CAST(json_extract(r.reviewed, '$.scope') AS TEXT)), CAST(json_extract(r.reviewed, '$.scope') AS TEXT)) AS scope_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('scopes') AND labels.id = CAST(json_extract(r.reviewed, '$.scope') AS TEXT)), CAST(json_extract(r.reviewed, '$.scope') AS TEXT)) AS scope_en,
    CAST(json_extract(r.reviewed, '$.measured_text') AS TEXT) AS measured_text,
    CAST(json_extract(r.reviewed, '$.condition') AS TEXT) AS condition,
    CAST(json_extract(r.reviewed, '$.exception') AS TEXT) AS exception,
    CAST(json_extract(r.reviewed, '$.period') AS TEXT) AS period,
    coalesce((SELECT zh FROM labels WHERE list IN ('periods') AND labels.id = CAST(json_extract(r.reviewed, '$.period') AS TEXT)), CAST(json_extract(r.reviewed, '$.period') AS TEXT)) AS period_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('periods') AND labels.id = CAST(json_extract(r.reviewed, '$.period') AS TEXT)), CAST(json_extract(r.reviewed, '$.period') AS TEXT)) AS period_en,
    CAST(json_extract(r.reviewed, '$.tested') AS TEXT) AS tested,
    coalesce((SELECT zh FROM labels WHERE list IN ('test_times') AND labels.id = CAST(json_extract(r.reviewed, '$.tested') AS TEXT)), CAST(json_extract(r.reviewed, '$.tested') AS TEXT)) AS tested_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('test_times') AND labels.id = CAST(json_extract(r.reviewed, '$.tested') AS TEXT)), CAST(json_extract(r.reviewed, '$.tested') AS TEXT)) AS tested_en,
    CAST(json_extract(r.reviewed, '$.cure') AS TEXT) AS cure,
    coalesce((SELECT zh FROM labels WHERE list IN ('cures') AND labels.id = CAST(json_extract(r.reviewed, '$.cure') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure') AS TEXT)) AS cure_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('cures') AND labels.id = CAST(json_extract(r.reviewed, '$.cure') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure') AS TEXT)) AS cure_en,
    CAST(json_extract(r.reviewed, '$.cure_amount') AS NUMERIC) AS cure_amount,
    CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT) AS cure_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)) AS cure_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.cure_unit') AS TEXT)) AS cure_unit_en,
    CAST(json_extract(r.reviewed, '$.cure_clause') AS TEXT) AS cure_clause,
    CAST(json_extract(r.reviewed, '$.cure_text') AS TEXT) AS cure_text,
    CAST(json_extract(r.reviewed, '$.measure') AS TEXT) AS measure,
    json_extract(CAST(json_extract(r.reviewed, '$.measure') AS TEXT), '$.zh') AS measure_zh,
    json_extract(CAST(json_extract(r.reviewed, '$.measure') AS TEXT), '$.en') AS measure_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'limits' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE terms (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    key TEXT NOT NULL,
    value NUMERIC NOT NULL,
    unit TEXT,
    share_class TEXT,
    actors TEXT NOT NULL,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX terms_agreement ON terms(agreement_id);
CREATE INDEX terms_clause ON terms(clause_id);

CREATE VIEW current_terms AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.key AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = f.key), f.key) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = f.key), f.key) AS key_en,
    f.value AS value,
    coalesce((SELECT zh FROM labels WHERE list IN ('term_values') AND labels.id = f.value), f.value) AS value_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('term_values') AND labels.id = f.value), f.value) AS value_en,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.share_class AS share_class,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN terms f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'terms' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'terms' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.key') AS TEXT) AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_en,
    r.value AS value,
    coalesce((SELECT zh FROM labels WHERE list IN ('term_values') AND labels.id = r.value), r.value) AS value_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('term_values') AND labels.id = r.value), r.value) AS value_en,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.share_class') AS TEXT) AS share_class,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'terms' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_terms AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.key AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = f.key), f.key) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = f.key), f.key) AS key_en,
    f.value AS value,
    coalesce((SELECT zh FROM labels WHERE list IN ('term_values') AND labels.id = f.value), f.value) AS value_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('term_values') AND labels.id = f.value), f.value) AS value_en,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.share_class AS share_class,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN terms f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'terms' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'terms' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.key') AS TEXT) AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_en,
    r.value AS value,
    coalesce((SELECT zh FROM labels WHERE list IN ('term_values') AND labels.id = r.value), r.value) AS value_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('term_values') AND labels.id = r.value), r.value) AS value_en,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.share_class') AS TEXT) AS share_class,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'terms' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE fees (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    rate NUMERIC,
    formula_rate NUMERIC,
    share_class TEXT,
    condition TEXT,
    base TEXT,
    base_text TEXT,
    accrual TEXT,
    payment TEXT,
    payment_amount NUMERIC,
    payment_unit TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX fees_agreement ON fees(agreement_id);
CREATE INDEX fees_clause ON fees(clause_id);

CREATE VIEW current_fees AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = f.kind), f.kind) AS kind_en,
    f.status AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_en,
    f.rate AS rate,
    f.formula_rate AS formula_rate,
    f.share_class AS share_class,
    f.condition AS condition,
    f.base AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('fee_bases') AND labels.id = f.base), f.base) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('fee_bases') AND labels.id = f.base), f.base) AS base_en,
    f.base_text AS base_text,
    f.accrual AS accrual,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = f.accrual), f.accrual) AS accrual_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = f.accrual), f.accrual) AS accrual_en,
    f.payment AS payment,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = f.payment), f.payment) AS payment_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = f.payment), f.payment) AS payment_en,
    f.payment_amount AS payment_amount,
    f.payment_unit AS payment_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.payment_unit), f.payment_unit) AS payment_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.payment_unit), f.payment_unit) AS payment_unit_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN fees f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'fees' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'fees' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    CAST(json_extract(r.reviewed, '$.status') AS TEXT) AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_en,
    CAST(json_extract(r.reviewed, '$.rate') AS NUMERIC) AS rate,
    CAST(json_extract(r.reviewed, '$.formula_rate') AS NUMERIC) AS formula_rate,
    CAST(json_extract(r.reviewed, '$.share_class') AS TEXT) AS share_class,
    CAST(json_extract(r.reviewed, '$.condition') AS TEXT) AS condition,
    CAST(json_extract(r.reviewed, '$.base') AS TEXT) AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('fee_bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('fee_bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_en,
    CAST(json_extract(r.reviewed, '$.base_text') AS TEXT) AS base_text,
    CAST(json_extract(r.reviewed, '$.accrual') AS TEXT) AS accrual,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)), CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)) AS accrual_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)), CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)) AS accrual_en,
    CAST(json_extract(r.reviewed, '$.payment') AS TEXT) AS payment,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.payment') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment') AS TEXT)) AS payment_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.payment') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment') AS TEXT)) AS payment_en,
    CAST(json_extract(r.reviewed, '$.payment_amount') AS NUMERIC) AS payment_amount,
    CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT) AS payment_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)) AS payment_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)) AS payment_unit_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'fees' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_fees AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = f.kind), f.kind) AS kind_en,
    f.status AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_en,
    f.rate AS rate,
    f.formula_rate AS formula_rate,
    f.share_class AS share_class,
    f.condition AS condition,
    f.base AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('fee_bases') AND labels.id = f.base), f.base) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('fee_bases') AND labels.id = f.base), f.base) AS base_en,
    f.base_text AS base_text,
    f.accrual AS accrual,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = f.accrual), f.accrual) AS accrual_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = f.accrual), f.accrual) AS accrual_en,
    f.payment AS payment,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = f.payment), f.payment) AS payment_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = f.payment), f.payment) AS payment_en,
    f.payment_amount AS payment_amount,
    f.payment_unit AS payment_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.payment_unit), f.payment_unit) AS payment_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.payment_unit), f.payment_unit) AS payment_unit_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN fees f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'fees' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'fees' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('terms') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    CAST(json_extract(r.reviewed, '$.status') AS TEXT) AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_en,
    CAST(json_extract(r.reviewed, '$.rate') AS NUMERIC) AS rate,
    CAST(json_extract(r.reviewed, '$.formula_rate') AS NUMERIC) AS formula_rate,
    CAST(json_extract(r.reviewed, '$.share_class') AS TEXT) AS share_class,
    CAST(json_extract(r.reviewed, '$.condition') AS TEXT) AS condition,
    CAST(json_extract(r.reviewed, '$.base') AS TEXT) AS base,
    coalesce((SELECT zh FROM labels WHERE list IN ('fee_bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('fee_bases') AND labels.id = CAST(json_extract(r.reviewed, '$.base') AS TEXT)), CAST(json_extract(r.reviewed, '$.base') AS TEXT)) AS base_en,
    CAST(json_extract(r.reviewed, '$.base_text') AS TEXT) AS base_text,
    CAST(json_extract(r.reviewed, '$.accrual') AS TEXT) AS accrual,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)), CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)) AS accrual_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)), CAST(json_extract(r.reviewed, '$.accrual') AS TEXT)) AS accrual_en,
    CAST(json_extract(r.reviewed, '$.payment') AS TEXT) AS payment,
    coalesce((SELECT zh FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.payment') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment') AS TEXT)) AS payment_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('frequencies') AND labels.id = CAST(json_extract(r.reviewed, '$.payment') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment') AS TEXT)) AS payment_en,
    CAST(json_extract(r.reviewed, '$.payment_amount') AS NUMERIC) AS payment_amount,
    CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT) AS payment_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)) AS payment_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.payment_unit') AS TEXT)) AS payment_unit_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'fees' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE thresholds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL,
    comparator TEXT NOT NULL,
    value NUMERIC NOT NULL,
    unit TEXT NOT NULL,
    measured_text TEXT NOT NULL,
    consequence TEXT NOT NULL,
    actors TEXT NOT NULL,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX thresholds_agreement ON thresholds(agreement_id);
CREATE INDEX thresholds_clause ON thresholds(clause_id);

CREATE VIEW current_thresholds AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('thresholds') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('thresholds') AND labels.id = f.kind), f.kind) AS kind_en,
    f.comparator AS comparator,
    f.value AS value,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.measured_text AS measured_text,
    f.consequence AS consequence,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN thresholds f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'thresholds' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'thresholds' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('thresholds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('thresholds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    CAST(json_extract(r.reviewed, '$.comparator') AS TEXT) AS comparator,
    r.value AS value,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.measured_text') AS TEXT) AS measured_text,
    CAST(json_extract(r.reviewed, '$.consequence') AS TEXT) AS consequence,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'thresholds' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_thresholds AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('thresholds') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('thresholds') AND labels.id = f.kind), f.kind) AS kind_en,
    f.comparator AS comparator,
    f.value AS value,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.measured_text AS measured_text,
    f.consequence AS consequence,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN thresholds f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'thresholds' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'thresholds' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('thresholds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('thresholds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    CAST(json_extract(r.reviewed, '$.comparator') AS TEXT) AS comparator,
    r.value AS value,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.measured_text') AS TEXT) AS measured_text,
    CAST(json_extract(r.reviewed, '$.consequence') AS TEXT) AS consequence,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'thresholds' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE positions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    key TEXT NOT NULL,
    answer TEXT NOT NULL,
    favours TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX positions_agreement ON positions(agreement_id);
CREATE INDEX positions_clause ON positions(clause_id);

CREATE VIEW current_positions AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.key AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('questions') AND labels.id = f.key), f.key) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('questions') AND labels.id = f.key), f.key) AS key_en,
    f.answer AS answer,
    coalesce((SELECT zh FROM labels WHERE list IN ('answers') AND labels.id = f.answer), f.answer) AS answer_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('answers') AND labels.id = f.answer), f.answer) AS answer_en,
    f.favours AS favours,
    coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = f.favours), f.favours) AS favours_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = f.favours), f.favours) AS favours_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN positions f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'positions' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'positions' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.key') AS TEXT) AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('questions') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('questions') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_en,
    CAST(json_extract(r.reviewed, '$.answer') AS TEXT) AS answer,
    coalesce((SELECT zh FROM labels WHERE list IN ('answers') AND labels.id = CAST(json_extract(r.reviewed, '$.answer') AS TEXT)), CAST(json_extract(r.reviewed, '$.answer') AS TEXT)) AS answer_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('answers') AND labels.id = CAST(json_extract(r.reviewed, '$.answer') AS TEXT)), CAST(json_extract(r.reviewed, '$.answer') AS TEXT)) AS answer_en,
    CAST(json_extract(r.reviewed, '$.favours') AS TEXT) AS favours,
    coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = CAST(json_extract(r.reviewed, '$.favours') AS TEXT)), CAST(json_extract(r.reviewed, '$.favours') AS TEXT)) AS favours_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = CAST(json_extract(r.reviewed, '$.favours') AS TEXT)), CAST(json_extract(r.reviewed, '$.favours') AS TEXT)) AS favours_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'positions' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_positions AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.key AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('questions') AND labels.id = f.key), f.key) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('questions') AND labels.id = f.key), f.key) AS key_en,
    f.answer AS answer,
    coalesce((SELECT zh FROM labels WHERE list IN ('answers') AND labels.id = f.answer), f.answer) AS answer_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('answers') AND labels.id = f.answer), f.answer) AS answer_en,
    f.favours AS favours,
    coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = f.favours), f.favours) AS favours_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = f.favours), f.favours) AS favours_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN positions f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'positions' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'positions' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.key') AS TEXT) AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('questions') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('questions') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_en,
    CAST(json_extract(r.reviewed, '$.answer') AS TEXT) AS answer,
    coalesce((SELECT zh FROM labels WHERE list IN ('answers') AND labels.id = CAST(json_extract(r.reviewed, '$.answer') AS TEXT)), CAST(json_extract(r.reviewed, '$.answer') AS TEXT)) AS answer_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('answers') AND labels.id = CAST(json_extract(r.reviewed, '$.answer') AS TEXT)), CAST(json_extract(r.reviewed, '$.answer') AS TEXT)) AS answer_en,
    CAST(json_extract(r.reviewed, '$.favours') AS TEXT) AS favours,
    coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = CAST(json_extract(r.reviewed, '$.favours') AS TEXT)), CAST(json_extract(r.reviewed, '$.favours') AS TEXT)) AS favours_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = CAST(json_extract(r.reviewed, '$.favours') AS TEXT)), CAST(json_extract(r.reviewed, '$.favours') AS TEXT)) AS favours_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'positions' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE deadlines (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL,
    amount NUMERIC,
    unit TEXT,
    time TEXT,
    actors TEXT NOT NULL,
    direction TEXT,
    trigger TEXT,
    word TEXT,
    length NUMERIC,
    length_unit TEXT,
    action TEXT,
    action_text TEXT NOT NULL,
    postponed INTEGER NOT NULL,
    duty INTEGER,
    key TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX deadlines_agreement ON deadlines(agreement_id);
CREATE INDEX deadlines_clause ON deadlines(clause_id);

CREATE VIEW current_deadlines AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('deadline_kinds') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('deadline_kinds') AND labels.id = f.kind), f.kind) AS kind_en,
    f.amount AS amount,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.time AS time,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    f.direction AS direction,
    coalesce((SELECT zh FROM labels WHERE list IN ('directions') AND labels.id = f.direction), f.direction) AS direction_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('directions') AND labels.id = f.direction), f.direction) AS direction_en,
    f.trigger AS trigger,
    f.word AS word,
    coalesce((SELECT zh FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = f.word), f.word) AS word_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = f.word), f.word) AS word_en,
    f.length AS length,
    f.length_unit AS length_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.length_unit), f.length_unit) AS length_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.length_unit), f.length_unit) AS length_unit_en,
    f.action AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_en,
    f.action_text AS action_text,
    f.postponed AS postponed,
    (SELECT f.duty WHERE NOT EXISTS (SELECT 1 FROM reviewed_items d WHERE d.agreement_id = c.agreement_id AND d.kind = 'duties' AND d.number = f.duty AND d.state = 'rejected' AND NOT d.outdated)) AS duty,
    f.key AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('key_deadlines') AND labels.id = f.key), f.key) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('key_deadlines') AND labels.id = f.key), f.key) AS key_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN deadlines f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'deadlines' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'deadlines' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('deadline_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('deadline_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    CAST(json_extract(r.reviewed, '$.amount') AS NUMERIC) AS amount,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.time') AS TEXT) AS time,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    CAST(json_extract(r.reviewed, '$.direction') AS TEXT) AS direction,
    coalesce((SELECT zh FROM labels WHERE list IN ('directions') AND labels.id = CAST(json_extract(r.reviewed, '$.direction') AS TEXT)), CAST(json_extract(r.reviewed, '$.direction') AS TEXT)) AS direction_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('directions') AND labels.id = CAST(json_extract(r.reviewed, '$.direction') AS TEXT)), CAST(json_extract(r.reviewed, '$.direction') AS TEXT)) AS direction_en,
    CAST(json_extract(r.reviewed, '$.trigger') AS TEXT) AS trigger,
    CAST(json_extract(r.reviewed, '$.word') AS TEXT) AS word,
    coalesce((SELECT zh FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = CAST(json_extract(r.reviewed, '$.word') AS TEXT)), CAST(json_extract(r.reviewed, '$.word') AS TEXT)) AS word_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = CAST(json_extract(r.reviewed, '$.word') AS TEXT)), CAST(json_extract(r.reviewed, '$.word') AS TEXT)) AS word_en,
    CAST(json_extract(r.reviewed, '$.length') AS NUMERIC) AS length,
    CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT) AS length_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)) AS length_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)) AS length_unit_en,
    CAST(json_extract(r.reviewed, '$.action') AS TEXT) AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_en,
    CAST(json_extract(r.reviewed, '$.action_text') AS TEXT) AS action_text,
    CAST(json_extract(r.reviewed, '$.postponed') AS INTEGER) AS postponed,
    (SELECT CAST(json_extract(r.reviewed, '$.duty') AS INTEGER) WHERE NOT EXISTS (SELECT 1 FROM reviewed_items d WHERE d.agreement_id = c.agreement_id AND d.kind = 'duties' AND d.number = CAST(json_extract(r.reviewed, '$.duty') AS INTEGER) AND d.state = 'rejected' AND NOT d.outdated)) AS duty,
    CAST(json_extract(r.reviewed, '$.key') AS TEXT) AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('key_deadlines') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('key_deadlines') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'deadlines' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_deadlines AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('deadline_kinds') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('deadline_kinds') AND labels.id = f.kind), f.kind) AS kind_en,
    f.amount AS amount,
    f.unit AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.unit), f.unit) AS unit_en,
    f.time AS time,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    f.direction AS direction,
    coalesce((SELECT zh FROM labels WHERE list IN ('directions') AND labels.id = f.direction), f.direction) AS direction_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('directions') AND labels.id = f.direction), f.direction) AS direction_en,
    f.trigger AS trigger,
    f.word AS word,
    coalesce((SELECT zh FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = f.word), f.word) AS word_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = f.word), f.word) AS word_en,
    f.length AS length,
    f.length_unit AS length_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = f.length_unit), f.length_unit) AS length_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = f.length_unit), f.length_unit) AS length_unit_en,
    f.action AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_en,
    f.action_text AS action_text,
    f.postponed AS postponed,
    (SELECT f.duty WHERE NOT EXISTS (SELECT 1 FROM reviewed_items d WHERE d.agreement_id = c.agreement_id AND d.kind = 'duties' AND d.number = f.duty AND d.state = 'rejected' AND NOT d.outdated)) AS duty,
    f.key AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('key_deadlines') AND labels.id = f.key), f.key) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('key_deadlines') AND labels.id = f.key), f.key) AS key_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN deadlines f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'deadlines' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'deadlines' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('deadline_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('deadline_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    CAST(json_extract(r.reviewed, '$.amount') AS NUMERIC) AS amount,
    CAST(json_extract(r.reviewed, '$.unit') AS TEXT) AS unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.unit') AS TEXT)) AS unit_en,
    CAST(json_extract(r.reviewed, '$.time') AS TEXT) AS time,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    CAST(json_extract(r.reviewed, '$.direction') AS TEXT) AS direction,
    coalesce((SELECT zh FROM labels WHERE list IN ('directions') AND labels.id = CAST(json_extract(r.reviewed, '$.direction') AS TEXT)), CAST(json_extract(r.reviewed, '$.direction') AS TEXT)) AS direction_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('directions') AND labels.id = CAST(json_extract(r.reviewed, '$.direction') AS TEXT)), CAST(json_extract(r.reviewed, '$.direction') AS TEXT)) AS direction_en,
    CAST(json_extract(r.reviewed, '$.trigger') AS TEXT) AS trigger,
    CAST(json_extract(r.reviewed, '$.word') AS TEXT) AS word,
    coalesce((SELECT zh FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = CAST(json_extract(r.reviewed, '$.word') AS TEXT)), CAST(json_extract(r.reviewed, '$.word') AS TEXT)) AS word_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('prompts', 'frequencies', 'term_values') AND labels.id = CAST(json_extract(r.reviewed, '$.word') AS TEXT)), CAST(json_extract(r.reviewed, '$.word') AS TEXT)) AS word_en,
    CAST(json_extract(r.reviewed, '$.length') AS NUMERIC) AS length,
    CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT) AS length_unit,
    coalesce((SELECT zh FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)) AS length_unit_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('units') AND labels.id = CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)), CAST(json_extract(r.reviewed, '$.length_unit') AS TEXT)) AS length_unit_en,
    CAST(json_extract(r.reviewed, '$.action') AS TEXT) AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_en,
    CAST(json_extract(r.reviewed, '$.action_text') AS TEXT) AS action_text,
    CAST(json_extract(r.reviewed, '$.postponed') AS INTEGER) AS postponed,
    (SELECT CAST(json_extract(r.reviewed, '$.duty') AS INTEGER) WHERE NOT EXISTS (SELECT 1 FROM reviewed_items d WHERE d.agreement_id = c.agreement_id AND d.kind = 'duties' AND d.number = CAST(json_extract(r.reviewed, '$.duty') AS INTEGER) AND d.state = 'rejected' AND NOT d.outdated)) AS duty,
    CAST(json_extract(r.reviewed, '$.key') AS TEXT) AS key,
    coalesce((SELECT zh FROM labels WHERE list IN ('key_deadlines') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('key_deadlines') AND labels.id = CAST(json_extract(r.reviewed, '$.key') AS TEXT)), CAST(json_extract(r.reviewed, '$.key') AS TEXT)) AS key_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'deadlines' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE duties (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    actors TEXT NOT NULL,
    modality TEXT NOT NULL,
    action TEXT NOT NULL,
    action_text TEXT NOT NULL,
    recipients TEXT NOT NULL,
    condition TEXT,
    exception TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX duties_agreement ON duties(agreement_id);
CREATE INDEX duties_clause ON duties(clause_id);

CREATE VIEW current_duties AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    f.modality AS modality,
    coalesce((SELECT zh FROM labels WHERE list IN ('modalities') AND labels.id = f.modality), f.modality) AS modality_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('modalities') AND labels.id = f.modality), f.modality) AS modality_en,
    f.action AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_en,
    f.action_text AS action_text,
    f.recipients AS recipients,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.recipients) item) AS recipients_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.recipients) item) AS recipients_en,
    f.condition AS condition,
    f.exception AS exception,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN duties f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'duties' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'duties' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    CAST(json_extract(r.reviewed, '$.modality') AS TEXT) AS modality,
    coalesce((SELECT zh FROM labels WHERE list IN ('modalities') AND labels.id = CAST(json_extract(r.reviewed, '$.modality') AS TEXT)), CAST(json_extract(r.reviewed, '$.modality') AS TEXT)) AS modality_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('modalities') AND labels.id = CAST(json_extract(r.reviewed, '$.modality') AS TEXT)), CAST(json_extract(r.reviewed, '$.modality') AS TEXT)) AS modality_en,
    CAST(json_extract(r.reviewed, '$.action') AS TEXT) AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_en,
    CAST(json_extract(r.reviewed, '$.action_text') AS TEXT) AS action_text,
    CAST(json_extract(r.reviewed, '$.recipients') AS TEXT) AS recipients,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.recipients') AS TEXT)) item) AS recipients_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.recipients') AS TEXT)) item) AS recipients_en,
    CAST(json_extract(r.reviewed, '$.condition') AS TEXT) AS condition,
    CAST(json_extract(r.reviewed, '$.exception') AS TEXT) AS exception,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'duties' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_duties AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.actors AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.actors) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.actors) item) AS actors_en,
    f.modality AS modality,
    coalesce((SELECT zh FROM labels WHERE list IN ('modalities') AND labels.id = f.modality), f.modality) AS modality_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('modalities') AND labels.id = f.modality), f.modality) AS modality_en,
    f.action AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = f.action), f.action) AS action_en,
    f.action_text AS action_text,
    f.recipients AS recipients,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(f.recipients) item) AS recipients_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(f.recipients) item) AS recipients_en,
    f.condition AS condition,
    f.exception AS exception,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN duties f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'duties' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'duties' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.actors') AS TEXT) AS actors,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.actors') AS TEXT)) item) AS actors_en,
    CAST(json_extract(r.reviewed, '$.modality') AS TEXT) AS modality,
    coalesce((SELECT zh FROM labels WHERE list IN ('modalities') AND labels.id = CAST(json_extract(r.reviewed, '$.modality') AS TEXT)), CAST(json_extract(r.reviewed, '$.modality') AS TEXT)) AS modality_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('modalities') AND labels.id = CAST(json_extract(r.reviewed, '$.modality') AS TEXT)), CAST(json_extract(r.reviewed, '$.modality') AS TEXT)) AS modality_en,
    CAST(json_extract(r.reviewed, '$.action') AS TEXT) AS action,
    coalesce((SELECT zh FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('actions') AND labels.id = CAST(json_extract(r.reviewed, '$.action') AS TEXT)), CAST(json_extract(r.reviewed, '$.action') AS TEXT)) AS action_en,
    CAST(json_extract(r.reviewed, '$.action_text') AS TEXT) AS action_text,
    CAST(json_extract(r.reviewed, '$.recipients') AS TEXT) AS recipients,
    (SELECT group_concat(coalesce((SELECT zh FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), '、') FROM json_each(CAST(json_extract(r.reviewed, '$.recipients') AS TEXT)) item) AS recipients_zh,
    (SELECT group_concat(coalesce((SELECT en FROM labels WHERE list IN ('parties') AND labels.id = item.value), item.value), ', ') FROM json_each(CAST(json_extract(r.reviewed, '$.recipients') AS TEXT)) item) AS recipients_en,
    CAST(json_extract(r.reviewed, '$.condition') AS TEXT) AS condition,
    CAST(json_extract(r.reviewed, '$.exception') AS TEXT) AS exception,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'duties' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE instruments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    instrument TEXT NOT NULL,
    status TEXT NOT NULL,
    qualifier TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX instruments_agreement ON instruments(agreement_id);
CREATE INDEX instruments_clause ON instruments(clause_id);

CREATE VIEW current_instruments AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.instrument AS instrument,
    coalesce((SELECT zh FROM labels WHERE list IN ('instruments') AND labels.id = f.instrument), f.instrument) AS instrument_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('instruments') AND labels.id = f.instrument), f.instrument) AS instrument_en,
    f.status AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_en,
    f.qualifier AS qualifier,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN instruments f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'instruments' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'instruments' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.instrument') AS TEXT) AS instrument,
    coalesce((SELECT zh FROM labels WHERE list IN ('instruments') AND labels.id = CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)), CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)) AS instrument_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('instruments') AND labels.id = CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)), CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)) AS instrument_en,
    CAST(json_extract(r.reviewed, '$.status') AS TEXT) AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_en,
    CAST(json_extract(r.reviewed, '$.qualifier') AS TEXT) AS qualifier,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'instruments' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_instruments AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.instrument AS instrument,
    coalesce((SELECT zh FROM labels WHERE list IN ('instruments') AND labels.id = f.instrument), f.instrument) AS instrument_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('instruments') AND labels.id = f.instrument), f.instrument) AS instrument_en,
    f.status AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = f.status), f.status) AS status_en,
    f.qualifier AS qualifier,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN instruments f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'instruments' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'instruments' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.instrument') AS TEXT) AS instrument,
    coalesce((SELECT zh FROM labels WHERE list IN ('instruments') AND labels.id = CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)), CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)) AS instrument_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('instruments') AND labels.id = CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)), CAST(json_extract(r.reviewed, '$.instrument') AS TEXT)) AS instrument_en,
    CAST(json_extract(r.reviewed, '$.status') AS TEXT) AS status,
    coalesce((SELECT zh FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('statuses') AND labels.id = CAST(json_extract(r.reviewed, '$.status') AS TEXT)), CAST(json_extract(r.reviewed, '$.status') AS TEXT)) AS status_en,
    CAST(json_extract(r.reviewed, '$.qualifier') AS TEXT) AS qualifier,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'instruments' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE cross_references (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    targets TEXT NOT NULL,
    missing TEXT NOT NULL,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX cross_references_agreement ON cross_references(agreement_id);
CREATE INDEX cross_references_clause ON cross_references(clause_id);

CREATE VIEW current_cross_references AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.targets AS targets,
    f.missing AS missing,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN cross_references f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'cross_references' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'cross_references' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.targets') AS TEXT) AS targets,
    CAST(json_extract(r.reviewed, '$.missing') AS TEXT) AS missing,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'cross_references' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_cross_references AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.targets AS targets,
    f.missing AS missing,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN cross_references f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'cross_references' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'cross_references' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.targets') AS TEXT) AS targets,
    CAST(json_extract(r.reviewed, '$.missing') AS TEXT) AS missing,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'cross_references' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE cited_laws (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    title TEXT NOT NULL,
    article TEXT,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX cited_laws_agreement ON cited_laws(agreement_id);
CREATE INDEX cited_laws_clause ON cited_laws(clause_id);

CREATE VIEW current_cited_laws AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.title AS title,
    f.article AS article,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN cited_laws f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'cited_laws' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'cited_laws' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.title') AS TEXT) AS title,
    CAST(json_extract(r.reviewed, '$.article') AS TEXT) AS article,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'cited_laws' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_cited_laws AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.title AS title,
    f.article AS article,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN cited_laws f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'cited_laws' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'cited_laws' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.title') AS TEXT) AS title,
    CAST(json_extract(r.reviewed, '$.article') AS TEXT) AS article,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'cited_laws' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE definitions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    short_name TEXT NOT NULL,
    full_name TEXT NOT NULL,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX definitions_agreement ON definitions(agreement_id);
CREATE INDEX definitions_clause ON definitions(clause_id);

CREATE VIEW current_definitions AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.short_name AS short_name,
    f.full_name AS full_name,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN definitions f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'definitions' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'definitions' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.short_name') AS TEXT) AS short_name,
    CAST(json_extract(r.reviewed, '$.full_name') AS TEXT) AS full_name,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'definitions' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_definitions AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.short_name AS short_name,
    f.full_name AS full_name,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN definitions f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'definitions' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'definitions' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.short_name') AS TEXT) AS short_name,
    CAST(json_extract(r.reviewed, '$.full_name') AS TEXT) AS full_name,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'definitions' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE TABLE unread (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL,
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX unread_agreement ON unread(agreement_id);
CREATE INDEX unread_clause ON unread(clause_id);

CREATE VIEW current_unread AS
SELECT funds.id AS fund_id, funds.name AS fund_name, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('unread_kinds') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('unread_kinds') AND labels.id = f.kind), f.kind) AS kind_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM funds
JOIN unread f ON f.agreement_id = funds.latest_agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'unread' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'unread' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT funds.id AS fund_id, funds.name AS fund_name, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('unread_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('unread_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN funds ON funds.latest_agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'unread' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');

CREATE VIEW document_unread AS
SELECT fund_id, fund_name, document, document_zh, document_en, edition, f.number,
    f.kind AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('unread_kinds') AND labels.id = f.kind), f.kind) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('unread_kinds') AND labels.id = f.kind), f.kind) AS kind_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, f.quote_start + 1, f.quote_end - f.quote_start) AS quote,
    substr(c.text, f.focus_start + 1, f.focus_end - f.focus_start) AS focus,
    f.page AS page,
    f.line AS line,
    f.ocr AS ocr,
    f.rule AS rule,
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM documents
JOIN unread f ON f.agreement_id = documents.agreement_id
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = 'unread' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = 'unread' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT fund_id, fund_name, document, document_zh, document_en, edition, r.number,
    CAST(json_extract(r.reviewed, '$.kind') AS TEXT) AS kind,
    coalesce((SELECT zh FROM labels WHERE list IN ('unread_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_zh,
    coalesce((SELECT en FROM labels WHERE list IN ('unread_kinds') AND labels.id = CAST(json_extract(r.reviewed, '$.kind') AS TEXT)), CAST(json_extract(r.reviewed, '$.kind') AS TEXT)) AS kind_en,
    c.path AS clause, c.citation, c.topic,
    substr(c.text, json_extract(r.reviewed, '$.start') + 1, json_extract(r.reviewed, '$.end') - json_extract(r.reviewed, '$.start')) AS quote,
    substr(c.text, json_extract(r.reviewed, '$.focus_start') + 1, json_extract(r.reviewed, '$.focus_end') - json_extract(r.reviewed, '$.focus_start')) AS focus,
    json_extract(r.reviewed, '$.page') AS page,
    json_extract(r.reviewed, '$.line') AS line,
    json_extract(r.reviewed, '$.ocr') AS ocr,
    json_extract(r.reviewed, '$.rule') AS rule,
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN documents ON documents.agreement_id = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = 'unread' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');
