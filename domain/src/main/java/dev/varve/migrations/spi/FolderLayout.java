package dev.varve.migrations.spi;

import dev.varve.error.spi.Errors;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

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
  /** {@code -- +migrate Up} within each file. By number. */
  SQL_MIGRATE,
  /** {@code -- Up Migration} within each file. By number. */
  NODE_PG_MIGRATE,
  /** {@code 001.do.name.sql} beside {@code 001.undo.name.sql}. By number. */
  POSTGRATOR,
  /** SQL files in the order of a changelog, or without one by name. */
  LIQUIBASE,
  /** {@code name/migration.sql}. By name. */
  PRISMA,
  /** {@code name/up.sql}. By version, without its dashes. */
  DIESEL,
  /** In the order of {@code meta/_journal.json}, or without one by number. */
  DRIZZLE,
  /** Files with no numbers. By name. */
  PLAIN;

  private static final List<String> NUMBERED_TOOLS = List.of("sqlx", "wrangler");

  /** The values of the {@code tool} setting. */
  public static List<String> toolNames() {
    return Stream.concat(Stream.of(values()).map(FolderLayout::toolName), NUMBERED_TOOLS.stream())
        .sorted()
        .toList();
  }

  /** The layout that one of {@link #toolNames} stands for. */
  static FolderLayout ofTool(String name) {
    return Stream.of(values())
        .filter(
            layout ->
                layout.toolName().equals(name)
                    || (layout == NUMBERED && NUMBERED_TOOLS.contains(name)))
        .findFirst()
        .orElseThrow(
            () ->
                Errors.invalid(
                    "use the tool " + Errors.quote(name),
                    "Varve does not know it",
                    "Name one of " + String.join(", ", toolNames())));
  }

  /** The value of the {@code tool} setting that chooses this layout. */
  public String toolName() {
    return this == PAIRS ? "golang-migrate" : name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
