-- These statements move their values elsewhere, so lint reports renames.
ALTER TABLE teams ADD COLUMN bio TEXT;
UPDATE teams SET bio = (SELECT bio FROM profiles WHERE team_id = teams.id);
DROP TABLE profiles;

DROP VIEW paying_teams;
CREATE TABLE plans (team_id TEXT PRIMARY KEY REFERENCES teams (id), name TEXT);
INSERT INTO plans (team_id, name) SELECT id, plan FROM teams;
ALTER TABLE teams DROP COLUMN plan;
