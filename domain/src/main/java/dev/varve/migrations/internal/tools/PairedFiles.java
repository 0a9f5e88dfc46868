package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.regex.Pattern;

/** golang-migrate and sqlx: {@code 1_name.up.sql} beside {@code 1_name.down.sql}, by number. */
final class PairedFiles implements MigrationTool {
  private static final Pattern UP = Pattern.compile("(?i)[^/]+\\.up\\.sql");

  @Override
  public boolean recognizes(FolderListing folder) {
    return !folder.sql(UP).isEmpty() && !folder.numbered().isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.numbered();
  }
}
