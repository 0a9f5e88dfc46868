ALTER TABLE users ADD COLUMN verified BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX orders_by_user ON orders (user_id, placed_at);
