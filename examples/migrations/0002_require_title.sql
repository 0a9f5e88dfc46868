-- Every note gets a title.
PRAGMA foreign_keys=OFF;

CREATE TABLE new_notes (tenant_id TEXT NOT NULL, id TEXT NOT NULL, title TEXT NOT NULL, PRIMARY KEY (tenant_id, id));
INSERT INTO new_notes SELECT tenant_id, id, coalesce(title, 'Untitled') FROM notes;
DROP TABLE notes;
ALTER TABLE new_notes RENAME TO notes;
