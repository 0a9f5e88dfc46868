package dev.varve.migrations.internal.tools;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Liquibase: SQL files in the order of their changelog, or with no changelog by name. In formatted
 * SQL, a {@code --changeset} line ends the statement before it, and rollbacks are comments.
 */
final class LiquibaseTool implements MigrationTool {
  static final Pattern INCLUDE = FileSections.marker("(include(?:All)?)\\h+((?:file|path):.*)");

  private static final Pattern HEADER = FileSections.marker("liquibase\\h+formatted\\h+sql");
  private static final Pattern CHANGESET = FileSections.marker("changeset\\h+(.*:.*)");
  private static final Pattern IGNORED_LINES =
      FileSections.marker("ignoreLines:(?:start(?s:.*?)(?:ignoreLines:end|\\z)|(\\d{1,9}))");

  static boolean isFormatted(String text) {
    return HEADER.matcher(text).find();
  }

  /** Whether formatted SQL includes other files before its own first changeset. */
  static boolean includesFirst(String text) {
    Matcher include = INCLUDE.matcher(text);
    return include.find() && !CHANGESET.matcher(text).region(0, include.start()).find();
  }

  @Override
  public boolean recognizes(FolderListing folder) {
    return LiquibaseChangelog.isIn(folder) || folder.hasMarker(HEADER);
  }

  @Override
  public List<String> order(FolderListing folder) {
    return LiquibaseChangelog.order(folder).orElseGet(folder::sql);
  }

  @Override
  public String upText(String text, Dialect dialect) {
    StringBuilder kept = new StringBuilder(FileSections.withoutMarkedDown(text));
    if (!HEADER.matcher(text).find()) {
      return kept.toString();
    }
    IGNORED_LINES.matcher(text).results().forEach(ignored -> blankIgnored(kept, ignored));
    String visible = kept.toString();
    List<MatchResult> changesets = CHANGESET.matcher(visible).results().toList();
    for (int i = 0; i < changesets.size(); i++) {
      MatchResult line = changesets.get(i);
      int end = i + 1 < changesets.size() ? changesets.get(i + 1).start() : text.length();
      endStatement(kept, line);
      if (runs(line.group(1), dialect)) {
        attribute(line.group(1), "endDelimiter")
            .flatMap(LiquibaseTool::delimiter)
            .map(delimiter -> delimiter.matcher(visible).region(line.end(), end))
            .ifPresent(found -> found.results().forEach(one -> endStatement(kept, one)));
      } else {
        FileSections.blank(kept, line.end(), end);
      }
    }
    return kept.toString();
  }

  /**
   * Each changeset is a transaction of its own. So a file of several is wrapped as a whole only
   * where that shows a failure: it has CONCURRENTLY, and no changeset opts out.
   */
  @Override
  public Optional<ToolTransaction> transaction(FolderListing folder, String path) {
    String text = folder.read(path);
    List<String> changesets = CHANGESET.matcher(text).results().map(line -> line.group(1)).toList();
    boolean wrapped =
        !changesets.isEmpty()
            && (changesets.size() == 1
                || SqlTokens.of(text, Dialect.POSTGRESQL).words().contains("concurrently"))
            && changesets.stream()
                .noneMatch(
                    line ->
                        attribute(line, "runInTransaction").orElse("").equalsIgnoreCase("false"));
    return wrapped
        ? Optional.of(
            new ToolTransaction("Liquibase", "add runInTransaction:false to the changeset"))
        : Optional.empty();
  }

  private static void blankIgnored(StringBuilder text, MatchResult ignored) {
    int end = ignored.end();
    int lines = ignored.group(1) == null ? 0 : Integer.parseInt(ignored.group(1));
    // The first line end is that of the marker itself.
    for (int ends = 0; ends <= lines && end < text.length(); end++) {
      ends += text.charAt(end) == '\n' ? 1 : 0;
    }
    FileSections.blank(text, ignored.start(), end);
  }

  private static void endStatement(StringBuilder text, MatchResult place) {
    FileSections.blank(text, place.start(), place.end());
    text.setCharAt(place.start(), ';');
  }

  /** A word or a slash ends a statement only on a line of its own, and others at any line's end. */
  private static Optional<Pattern> delimiter(String written) {
    String delimiter = written.replaceAll("\\\\[nr]|\\\\s[*+]?|\\\\", "");
    String before = delimiter.matches("\\w+|/") ? "^\\h*" : "";
    return delimiter.isEmpty() || delimiter.equals(";")
        ? Optional.empty()
        : Optional.of(Pattern.compile("(?im)" + before + Pattern.quote(delimiter) + "(?=\\h*$)"));
  }

  private static boolean runs(String attributes, Dialect dialect) {
    String engine = dialect == Dialect.SQLITE ? "sqlite" : "postgresql";
    List<String> dbms =
        List.of(SqlToken.fold(attribute(attributes, "dbms").orElse("all")).split("\\h*,\\h*", -1));
    return !attribute(attributes, "ignore").orElse("").equalsIgnoreCase("true")
        && !dbms.contains("!" + engine)
        && (dbms.contains(engine)
            || dbms.contains("all")
            || dbms.stream().allMatch(name -> name.startsWith("!")));
  }

  private static Optional<String> attribute(String attributes, String name) {
    Matcher found =
        Pattern.compile("(?i)\\h" + name + ":(?:\"([^\"]*)\"|((?:,\\h*|\\S)++))")
            .matcher(attributes);
    return found.find()
        ? Optional.of(found.group(found.group(1) == null ? 2 : 1))
        : Optional.empty();
  }
}
