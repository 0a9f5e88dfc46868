CREATE TABLE teams (id TEXT PRIMARY KEY, name TEXT NOT NULL, plan TEXT);
CREATE TABLE profiles (team_id TEXT PRIMARY KEY REFERENCES teams (id) ON DELETE CASCADE, bio TEXT);
CREATE TABLE members (
  id TEXT PRIMARY KEY,
  team_id TEXT NOT NULL REFERENCES teams (id) ON DELETE CASCADE,
  email TEXT,
  role TEXT DEFAULT 'member'
);
CREATE UNIQUE INDEX members_email ON members (email);
CREATE TABLE invites (id TEXT PRIMARY KEY, email TEXT);
CREATE VIEW paying_teams AS SELECT id FROM teams WHERE plan IS NOT NULL;
