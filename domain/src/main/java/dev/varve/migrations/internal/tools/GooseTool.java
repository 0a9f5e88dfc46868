package dev.varve.migrations.internal.tools;

import java.util.Optional;
import java.util.regex.Pattern;

/** goose: numbered files with {@code -- +goose Up}, each in a transaction unless it opts out. */
final class GooseTool implements MigrationTool {
  static final String PREFIX = "\\+goose\\h+";

  private static final Pattern UP = FileSections.marker(PREFIX + "up\\b");
  private static final Pattern NO_TRANSACTION =
      FileSections.marker(PREFIX + "no\\h+transaction\\b");

  @Override
  public boolean recognizes(FolderListing folder) {
    return folder.hasMarker(UP);
  }

  @Override
  public Optional<ToolTransaction> transaction(String text) {
    return NO_TRANSACTION.matcher(text).find()
        ? Optional.empty()
        : Optional.of(new ToolTransaction("goose", "add the line -- +goose NO TRANSACTION"));
  }
}
