package dev.varve.migrations.internal.tools;

import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Recognises SQL that undoes a migration. Running it with the up migrations would destroy what they
 * made, so a known undo file is left out, and a folder with a suspected one is refused.
 */
public final class UndoDetector {
  private static final Pattern UNDO_FILE =
      Pattern.compile(
          "(?i:down\\.sql|.*\\.(?:down|undo|rollback)\\.sql)|"
              + FlywayTool.UNDO_FILE
              + "|"
              + PostgratorTool.UNDO_FILE);
  private static final Set<String> DOWN_WORDS =
      Set.of("down", "downs", "downgrade", "undo", "rollback", "revert");
  private static final Set<String> UP_WORDS = Set.of("up", "ups", "upgrade", "do", "forward");

  /** Words that a heading may have beside its direction, as in "+migrate Down" or "undo script". */
  private static final Set<String> HEADING_WORDS =
      Set.of(
          "migrate",
          "micrate",
          "migration",
          "migrations",
          "section",
          "script",
          "sql",
          "begin",
          "start");

  private static final Pattern TERN_SEPARATOR = Pattern.compile("create above / drop below");
  private static final Pattern COMMENTED_SQL =
      Pattern.compile("(?im);\\h*$|^\\W*(?:drop|alter|delete)\\h");

  private UndoDetector() {}

  /** Whether the name is one that a known tool gives to an undo file. */
  static boolean isUndoFile(String path) {
    return UNDO_FILE.matcher(FolderListing.fileName(path)).matches();
  }

  /**
   * Refuses migrations of an unknown tool if one of them seems to be an undo file, or to have a
   * down section.
   */
  public static void refuseSuspects(List<MigrationFile> migrations, Dialect dialect) {
    for (MigrationFile migration : migrations) {
      if (seemsUndoFile(migration, migrations)) {
        throw refusal(
            migration,
            "its name suggests an undo file",
            "If it is one, end its name with .down.sql");
      }
      refuseDownSection(migration, dialect);
    }
  }

  /** Refuses a file of an unknown tool if it seems to have a down section. */
  private static void refuseDownSection(MigrationFile migration, Dialect dialect) {
    Optional<SqlToken> heading = downHeading(migration.up(dialect));
    if (heading.isPresent()) {
      int line = heading.get().line();
      throw refusal(
              migration,
              "line " + line + " seems to start a down section",
              "If it does, name the tool, or put the line -- migrate:down above it")
          .with("line", line);
    }
  }

  private static VarveException refusal(MigrationFile migration, String why, String remedy) {
    String tool = migration.layout().toolName();
    return Errors.invalid(
            "run " + migration.name(),
            why + ", and the migration tool is unknown",
            remedy
                + ". If all of it is meant to run, set tool = \""
                + tool
                + "\" in varve.toml, or pass "
                + CallerOption.TOOL.flag()
                + " "
                + tool)
        .with("file", migration.name());
  }

  /** {@code 7_scale_down.sql} alone is a migration, but not beside {@code 7_scale.sql}. */
  private static boolean seemsUndoFile(MigrationFile migration, List<MigrationFile> all) {
    List<String> words = nameWords(migration);
    if (words.stream().noneMatch(DOWN_WORDS::contains)) {
      return false;
    }
    List<String> subject = withoutDirections(words);
    boolean numberedAndLast =
        words.get(0).matches("\\d+") && DOWN_WORDS.contains(words.get(words.size() - 1));
    return subject.isEmpty()
        || all.stream()
            .filter(other -> !other.name().equals(migration.name()))
            .map(UndoDetector::nameWords)
            .anyMatch(
                other ->
                    withoutDirections(other).equals(subject)
                        || (numberedAndLast
                            && subject.stream().allMatch(word -> word.matches("\\d+"))
                            && startsWith(other, subject)));
  }

  private static boolean startsWith(List<String> words, List<String> prefix) {
    return words.size() >= prefix.size() && words.subList(0, prefix.size()).equals(prefix);
  }

  private static List<String> nameWords(MigrationFile migration) {
    return words(migration.fileName().replaceFirst("(?i)\\.sql$", ""));
  }

  private static List<String> withoutDirections(List<String> words) {
    return words.stream().filter(w -> !DOWN_WORDS.contains(w) && !UP_WORDS.contains(w)).toList();
  }

  /** The first comment that is a down heading with live SQL under it, and not merely a note. */
  private static Optional<SqlToken> downHeading(SqlScript script) {
    List<SqlStatement> statements =
        script.statements().stream().filter(s -> !s.controlsTransaction()).toList();
    return script.comments().stream()
        .filter(c -> isHeading(c, DOWN_WORDS) || TERN_SEPARATOR.matcher(c.text()).find())
        .filter(heading -> hasLiveSql(heading, statements, script.comments()))
        .findFirst();
  }

  private static boolean hasLiveSql(
      SqlToken heading, List<SqlStatement> statements, List<SqlToken> comments) {
    SqlStatement next =
        statements.stream().filter(s -> s.end() > heading.offset()).findFirst().orElse(null);
    if (next == null || next.first().offset() < heading.offset()) {
      return false;
    }
    int start = next.first().offset();
    List<SqlToken> between =
        comments.stream().filter(c -> c.offset() > heading.offset() && c.offset() < start).toList();
    if (between.stream()
        .anyMatch(c -> isHeading(c, UP_WORDS) || COMMENTED_SQL.matcher(c.text()).find())) {
      return false;
    }
    // In a file's opening comment, a heading with prose under it only describes the rollback.
    return statements.get(0).end() < heading.offset()
        || between.stream().allMatch(comment -> words(comment.text()).isEmpty())
        || comments.stream().anyMatch(c -> c.offset() > start && isHeading(c, UP_WORDS));
  }

  private static boolean isHeading(SqlToken comment, Set<String> directions) {
    List<String> words =
        words(comment.text().replaceAll("\\([^()]*\\)", "")).stream()
            .filter(word -> !HEADING_WORDS.contains(word))
            .toList();
    return !words.isEmpty() && directions.containsAll(words);
  }

  private static List<String> words(String text) {
    return Arrays.stream(SqlToken.fold(text).split("[^\\p{L}\\d]+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
