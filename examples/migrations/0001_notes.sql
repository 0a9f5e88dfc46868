CREATE TABLE notes (tenant_id TEXT NOT NULL, id TEXT NOT NULL, title TEXT, PRIMARY KEY (tenant_id, id));

CREATE TABLE tags (
  tenant_id TEXT NOT NULL,
  note_id TEXT NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (tenant_id, note_id, name),
  FOREIGN KEY (tenant_id, note_id) REFERENCES notes ON DELETE CASCADE
);
