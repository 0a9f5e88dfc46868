package dev.varve.migrations.internal.tools;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.migrations.internal.StatementSplitter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Drizzle: the files that {@code meta/_journal.json} lists, in its order and in a transaction. With
 * no journal, a folder for each migration by name, or else numbered files.
 */
final class DrizzleTool implements MigrationTool {
  private static final String JOURNAL = "meta/_journal.json";
  private static final Pattern BREAKPOINT = Pattern.compile(StatementSplitter.BREAKPOINT);

  /** Whether the folder has a journal, or a snapshot beside a migration. */
  static boolean hasMetadata(FolderListing folder) {
    return folder.paths().contains(JOURNAL)
        || new PrismaTool()
            .order(folder).stream()
                .anyMatch(
                    path ->
                        folder.paths().contains(path.replace("/migration.sql", "/snapshot.json")));
  }

  @Override
  public boolean recognizes(FolderListing folder) {
    return hasMetadata(folder) || folder.hasMarker(BREAKPOINT);
  }

  @Override
  public List<String> order(FolderListing folder) {
    if (folder.paths().contains(JOURNAL)) {
      return journal(folder).stream().map(JournalEntry::path).toList();
    }
    List<String> inFolders = new PrismaTool().order(folder);
    return inFolders.isEmpty() ? folder.numberedOrAll() : inFolders;
  }

  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    return Optional.of(
        new ToolTransaction("Drizzle", "start the file with COMMIT and end it with BEGIN"));
  }

  @Override
  public Map<String, BigDecimal> journalTimes(FolderListing folder) {
    Map<String, BigDecimal> times = new HashMap<>();
    if (folder.paths().contains(JOURNAL)) {
      for (JournalEntry entry : journal(folder)) {
        if (entry.when() instanceof BigDecimal when) {
          times.put(entry.path(), when);
        }
      }
    }
    return times;
  }

  @Override
  public Optional<String> declaredEngine(FolderListing folder) {
    return folder
        .setting(JOURNAL, "\"dialect\"\\s*:\\s*\"(\\w+)")
        .map(name -> name.equals("pg") ? "postgresql" : name);
  }

  private record JournalEntry(String path, @Nullable Object when) {}

  private static List<JournalEntry> journal(FolderListing folder) {
    try {
      if (!(JsonReader.parse(folder.read(JOURNAL)) instanceof Map<?, ?> journal
          && journal.get("entries") instanceof List<?> entries)) {
        throw new InvalidValueException(
            "it has no list of entries", "Restore it from version control");
      }
      List<JournalEntry> order = new ArrayList<>();
      for (Object entry : entries) {
        Map<?, ?> members =
            entry instanceof Map<?, ?> map ? map : Map.of("tag", String.valueOf(entry));
        String file = members.get("tag") + ".sql";
        if (!folder.paths().contains(file)) {
          throw new InvalidValueException(
              "it lists " + Errors.quote(file) + ", which is missing", "Restore it");
        }
        order.add(new JournalEntry(file, members.get("when")));
      }
      return order;
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read " + JOURNAL).with("file", JOURNAL);
    }
  }
}
