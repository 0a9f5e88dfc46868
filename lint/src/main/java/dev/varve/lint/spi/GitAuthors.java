package dev.varve.lint.spi;

import dev.varve.imports.spi.MigrationAuthor;
import dev.varve.lint.internal.GitCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the commit that added each SQL file of a folder, following files that were moved. */
public final class GitAuthors {
  /** Starts each commit's record in the log. */
  private static final String COMMIT = "\u0001";

  private GitAuthors() {}

  /** By path within the folder. Empty if git is missing, or the folder is in no repository. */
  public static Map<String, MigrationAuthor> of(Path folder) {
    GitCommand git = new GitCommand(folder);
    try {
      Optional<String> prefix = git.run("rev-parse", "--show-prefix").map(String::strip);
      if (prefix.isEmpty()) {
        return Map.of();
      }
      boolean shallow =
          git.run("rev-parse", "--is-shallow-repository").orElse("").startsWith("true");
      String log =
          git.run(
                  "log",
                  "--reverse",
                  "--topo-order",
                  "--no-show-signature",
                  "--no-relative",
                  "--find-renames=100%",
                  "--diff-filter=AR",
                  "--name-status",
                  "-z",
                  "--format=%x01%P%x00%at%x00%aN",
                  "--",
                  ":(top,icase)*.sql")
              .orElse("");
      Map<String, MigrationAuthor> inFolder = new HashMap<>();
      parse(log, shallow)
          .forEach(
              (path, author) -> {
                if (path.startsWith(prefix.get())) {
                  inFolder.put(path.substring(prefix.get().length()), author);
                }
              });
      return inFolder;
    } catch (IOException gitIsMissing) {
      return Map.of();
    }
  }

  /**
   * A record has the parents, the time and the author, and then a status with one or two paths for
   * each file.
   */
  private static Map<String, MigrationAuthor> parse(String log, boolean shallow) {
    Map<String, MigrationAuthor> authors = new HashMap<>();
    MigrationAuthor author = MigrationAuthor.UNKNOWN;
    for (Iterator<String> fields = List.of(log.split("\0", -1)).iterator(); fields.hasNext(); ) {
      String field = fields.next().replace("\n", "");
      if (field.startsWith(COMMIT)) {
        String time = fields.next();
        String name = fields.next();
        // A shallow clone's oldest commit seems to add every file that was there before it.
        boolean unknown = (shallow && field.equals(COMMIT)) || !time.matches("\\d{1,11}");
        author =
            unknown
                ? MigrationAuthor.UNKNOWN
                : new MigrationAuthor(Instant.ofEpochSecond(Long.parseLong(time)), name);
      } else if (field.equals("A")) {
        authors.putIfAbsent(fields.next(), author);
      } else if (field.startsWith("R")) {
        MigrationAuthor original = authors.getOrDefault(fields.next(), MigrationAuthor.UNKNOWN);
        authors.put(fields.next(), original);
      }
    }
    return authors;
  }
}
