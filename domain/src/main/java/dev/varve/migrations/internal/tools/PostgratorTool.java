package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.regex.Pattern;

/** Postgrator: {@code 001.do.name.sql} beside {@code 001.undo.name.sql}, by number. */
final class PostgratorTool implements MigrationTool {
  static final String UNDO_FILE = "\\d+\\.undo\\..*";

  private static final Pattern DO = Pattern.compile("\\d+\\.do\\.[^/]*");

  @Override
  public boolean recognizes(FolderListing folder) {
    return !folder.sql(DO).isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.sql(DO).stream().sorted(FolderListing.BY_VERSION).toList();
  }
}
