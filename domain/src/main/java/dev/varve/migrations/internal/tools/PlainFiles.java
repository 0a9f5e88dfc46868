package dev.varve.migrations.internal.tools;

import java.util.List;

/** SQL files that follow no known tool and need have no numbers. They run by name. */
final class PlainFiles implements MigrationTool {

  @Override
  public boolean recognizes(FolderListing folder) {
    return !folder.topLevel().isEmpty();
  }

  @Override
  public List<String> order(FolderListing folder) {
    return folder.topLevel();
  }
}
