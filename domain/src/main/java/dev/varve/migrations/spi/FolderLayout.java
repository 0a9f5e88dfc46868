package dev.varve.migrations.spi;

/** The ways that tools lay out a folder of migrations. */
public enum FolderLayout {
  /** {@code 0001_name.sql}: wrangler, and sqlx without down files. By number, then by name. */
  NUMBERED,
  /** {@code V1_2__name.sql} by version, then each {@code R__name.sql}. */
  FLYWAY,
  /** {@code 1_name.up.sql} beside {@code 1_name.down.sql}: golang-migrate and sqlx. By number. */
  PAIRS,
  /** {@code -- +goose Up} within each file. By number. */
  GOOSE,
  /** {@code -- migrate:up} within each file. By name. */
  DBMATE,
  /** {@code name/migration.sql}. By name. */
  PRISMA,
  /** {@code name/up.sql}. By name. */
  DIESEL,
  /** In the order of {@code meta/_journal.json}, or without one by number. */
  DRIZZLE,
  /** Files with no numbers. By name. */
  PLAIN
}
