package dev.varve.migrations.internal.tools;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Flyway: {@code V1_2__name.sql} by version, then each repeatable {@code R__name.sql}. */
final class FlywayTool implements MigrationTool {
  static final String UNDO_FILE = "U\\d[\\d._]*__.*";

  private static final Pattern VERSIONED =
      Pattern.compile("(?:.*/)?V\\d[\\d._]*(?:__[^/]*)?\\.sql");
  private static final Pattern BASELINE = Pattern.compile("(?:.*/)?B\\d[\\d._]*__[^/]*\\.sql");
  private static final Pattern REPEATABLE = Pattern.compile("(?:.*/)?R__[^/]*\\.sql");

  @Override
  public boolean recognizes(FolderListing folder) {
    return !order(folder).isEmpty();
  }

  /**
   * A baseline replaces the versions up to its own. If those files are still there, they are used
   * instead, since they show more history.
   */
  @Override
  public List<String> order(FolderListing folder) {
    List<String> order = new ArrayList<>(folder.sql(VERSIONED));
    order.sort(FolderListing.BY_VERSION);
    folder.sql(BASELINE).stream()
        .filter(
            base ->
                order.isEmpty()
                    || FolderListing.version(base).compareTo(FolderListing.version(order.get(0)))
                        < 0)
        .max(FolderListing.BY_VERSION)
        .ifPresent(base -> order.add(0, base));
    order.addAll(
        folder.sql(REPEATABLE).stream()
            .sorted(Comparator.comparing(path -> FolderListing.fileName(path).replace('_', ' ')))
            .toList());
    return order;
  }
}
