package dev.varve.migrations.internal.tools;

import dev.varve.ports.spi.sql.Dialect;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How one migration tool runs a folder. To add a tool, also list it in {@link MigrationTools}. */
public interface MigrationTool {
  /** Whether the folder's names or contents show that it belongs to this tool. */
  boolean recognizes(FolderListing folder);

  /** The paths of the up migrations, in the order in which the tool runs them. */
  default List<String> order(FolderListing folder) {
    return folder.numberedOrAll();
  }

  /** A file's text with spaces in place of what the tool does not run. Offsets and lines stay. */
  default String upText(String text, Dialect dialect) {
    return FileSections.withoutMarkedDown(text);
  }

  /** The transaction that the tool opens around this file, if Varve knows of one. */
  default Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    return Optional.empty();
  }

  /** The database that the tool's own files name, such as postgresql or sqlite. */
  default Optional<String> declaredEngine(FolderListing folder) {
    return Optional.empty();
  }

  /** The time that the tool's journal gives each migration, by path. Empty with no journal. */
  default Map<String, BigDecimal> journalTimes(FolderListing folder) {
    return Map.of();
  }
}
