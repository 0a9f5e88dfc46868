package dev.varve.migrations.internal.tools;

import java.util.Optional;
import java.util.regex.Pattern;

/** sql-migrate: files with {@code -- +migrate Up}, each in a transaction unless it opts out. */
final class SqlMigrateTool implements MigrationTool {
  static final String PREFIX = "\\+migrate\\h+";

  private static final Pattern UP = FileSections.marker(PREFIX + "up\\b");
  private static final Pattern NO_TRANSACTION =
      FileSections.marker(PREFIX + "up\\b.*\\bnotransaction\\b");

  @Override
  public boolean recognizes(FolderListing folder) {
    return folder.hasMarker(UP);
  }

  @Override
  public Optional<ToolTransaction> transaction(String text) {
    return NO_TRANSACTION.matcher(text).find()
        ? Optional.empty()
        : Optional.of(new ToolTransaction("sql-migrate", "write -- +migrate Up notransaction"));
  }
}
