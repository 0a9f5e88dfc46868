package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** dbmate: files with {@code -- migrate:up}, by name, each in a transaction unless it opts out. */
final class DbmateTool implements MigrationTool {
  static final String PREFIX = "migrate:";

  private static final Pattern UP = FileSections.marker(PREFIX + "up\\b");
  private static final Pattern NO_TRANSACTION =
      FileSections.marker(PREFIX + "up\\b.*\\btransaction:false\\b");

  @Override
  public boolean recognizes(FolderListing folder) {
    return folder.hasMarker(UP);
  }

  @Override
  public Optional<ToolTransaction> transaction(String text) {
    return NO_TRANSACTION.matcher(text).find()
        ? Optional.empty()
        : Optional.of(new ToolTransaction("dbmate", "write -- migrate:up transaction:false"));
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.numberedOrAll().stream().sorted().toList();
  }
}
