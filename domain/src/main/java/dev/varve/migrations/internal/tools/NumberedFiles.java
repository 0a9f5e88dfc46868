package dev.varve.migrations.internal.tools;

import java.util.List;

/** Files such as {@code 0001_name.sql}, as wrangler and sqlx have them. They run by number. */
final class NumberedFiles implements MigrationTool {

  @Override
  public boolean recognizes(FolderListing folder) {
    return !folder.numbered().isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.numbered();
  }
}
