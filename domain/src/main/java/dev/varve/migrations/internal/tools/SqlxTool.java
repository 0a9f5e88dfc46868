package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.Optional;

/**
 * sqlx: numbered files, with or without a down file for each. A file runs in a transaction unless
 * its very first characters opt out.
 */
final class SqlxTool implements MigrationTool {
  static final String NO_TRANSACTION = "-- no-transaction";

  /** Only that comment tells its folders from those of other tools. */
  @Override
  public boolean recognizes(FolderListing folder) {
    return folder.numbered().stream()
        .anyMatch(path -> folder.read(path).startsWith(NO_TRANSACTION));
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.numbered();
  }

  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    return folder.read(path).startsWith(NO_TRANSACTION)
        ? Optional.empty()
        : Optional.of(new ToolTransaction("sqlx", "start the file with " + NO_TRANSACTION));
  }
}
