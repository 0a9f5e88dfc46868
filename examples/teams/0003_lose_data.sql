-- Each of these statements loses data or a guarantee, or can fail on existing rows.
UPDATE members SET role = 'member';
DELETE FROM invites;
DROP INDEX members_email;
CREATE UNIQUE INDEX teams_name ON teams (name);
DROP TABLE plans;
