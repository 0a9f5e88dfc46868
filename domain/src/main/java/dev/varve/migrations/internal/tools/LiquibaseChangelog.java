package dev.varve.migrations.internal.tools;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Follows a Liquibase changelog's includes to the SQL files that it runs. A change that is written
 * in XML, YAML or JSON is refused, because only Liquibase can turn it into SQL.
 */
final class LiquibaseChangelog {
  private static final Pattern USUAL_NAME =
      Pattern.compile("(?i).*(?:change|master|liquibase).*\\.(?:xml|ya?ml|json)");
  private static final Pattern ANY_NAME = Pattern.compile(".*\\.(?:xml|ya?ml|json)");
  private static final Pattern SQL_MASTER =
      Pattern.compile(
          "(?i)(?:(?:db[._-])?changelog[._-])?(?:master|root)(?:[._-]changelog)?\\.sql");
  private static final Set<String> NO_CHANGE =
      Set.of("comment", "rollback", "preConditions", "validCheckSum", "tagDatabase", "empty");
  private static final List<String> UNSUPPORTED_ATTRIBUTES =
      List.of("dbms", "filter", "resourceFilter", "resourceComparator", "minDepth", "maxDepth");

  private final FolderListing folder;
  private final List<String> changelogs;
  private final Set<String> reached = new LinkedHashSet<>();

  private LiquibaseChangelog(FolderListing folder, List<String> changelogs) {
    this.folder = folder;
    this.changelogs = changelogs;
  }

  /** Whether the folder has a changelog. Where SQL files could run alone, it needs a usual name. */
  static boolean isIn(FolderListing folder) {
    boolean otherLayout =
        !folder.topLevel().isEmpty()
            || Stream.of(new FlywayTool(), new PrismaTool(), new DieselTool())
                .anyMatch(tool -> tool.recognizes(folder));
    return !find(folder, otherLayout ? USUAL_NAME : ANY_NAME).isEmpty()
        || !sqlMasters(folder).isEmpty();
  }

  /** The SQL files of the changelog that includes all the others. Empty with no changelog. */
  static Optional<List<String>> order(FolderListing folder) {
    List<String> structured = find(folder, ANY_NAME);
    List<String> changelogs = structured.isEmpty() ? sqlMasters(folder) : structured;
    if (changelogs.isEmpty()) {
      return Optional.empty();
    }
    List<String> masters =
        changelogs.stream().filter(path -> path.matches("(?i)[^/]*(?:master|root)[^/]*")).toList();
    List<String> candidates = masters.isEmpty() ? changelogs : masters;
    for (String root : candidates) {
      LiquibaseChangelog walk = new LiquibaseChangelog(folder, changelogs);
      walk.visit(root);
      if (walk.reached.containsAll(candidates)) {
        return Optional.of(
            walk.reached.stream().filter(path -> !structured.contains(path)).toList());
      }
    }
    throw Errors.invalid(
        "choose among Liquibase's changelogs " + String.join(", ", candidates),
        "none of them includes all the others",
        "Give the main one, and no other, a name with master in it");
  }

  /** The main changelog may itself be formatted SQL, with changesets and includes of its own. */
  private static List<String> sqlMasters(FolderListing folder) {
    return folder.sql(SQL_MASTER).stream()
        .filter(path -> LiquibaseTool.isFormatted(folder.read(path)))
        .toList();
  }

  private static List<String> find(FolderListing folder, Pattern name) {
    return folder.paths().stream()
        .filter(name.asMatchPredicate())
        .filter(path -> folder.read(path).contains("databaseChangeLog"))
        .toList();
  }

  private void visit(String path) {
    if (reached.add(path) && changelogs.contains(path)) {
      ChangelogElement.read(folder, path).forEach(element -> follow(path, element, false));
      if (LiquibaseTool.includesFirst(folder.read(path))) {
        reached.remove(path);
        reached.add(path);
      }
    }
  }

  private void follow(String changelog, ChangelogElement element, boolean isChange) {
    if (element.isTrue("ignore") || NO_CHANGE.contains(element.name())) {
      return;
    }
    switch (element.name()) {
      case "include" -> visit(file(changelog, element, "file"));
      case "sqlFile" -> visit(file(changelog, element, "path"));
      case "includeAll" -> filesBelow(changelog, element).forEach(this::visit);
      case "changeSet", "changes" -> {
        if (element.attributes().containsKey("sql")) {
          throw notSql(changelog, "sql");
        }
        element.children().forEach(change -> follow(changelog, change, true));
      }
      case "property" -> {
        return;
      }
      default ->
          throw isChange
              ? notSql(changelog, element.name())
              : unsupported(changelog, element.name());
    }
    for (String attribute : UNSUPPORTED_ATTRIBUTES) {
      if (!element.get(attribute).isEmpty()) {
        throw unsupported(changelog, attribute + " on " + element.name());
      }
    }
  }

  private String file(String changelog, ChangelogElement element, String attribute) {
    return readings(changelog, element, attribute).stream()
        .filter(path -> changelogs.contains(path) || folder.sql().contains(path))
        .findFirst()
        .orElseThrow(() -> missing(changelog, element.get(attribute)));
  }

  private List<String> filesBelow(String changelog, ChangelogElement element) {
    for (String directory : readings(changelog, element, "path")) {
      List<String> files =
          Stream.concat(folder.sql().stream(), changelogs.stream())
              .filter(path -> directory.isEmpty() || path.startsWith(directory + "/"))
              .filter(path -> path.endsWith(element.get("endsWithFilter")))
              .sorted()
              .toList();
      if (!files.isEmpty()) {
        return files;
      }
    }
    if (element.get("errorIfMissingOrEmpty").equalsIgnoreCase("false")) {
      return List.of();
    }
    throw missing(changelog, element.get("path"));
  }

  /**
   * The paths within the folder that a reference may mean. One that is not relative starts at a
   * root above the folder, so {@code db/changelog/a.sql} may be {@code changelog/a.sql} or {@code
   * a.sql}.
   */
  private static List<String> readings(
      String changelog, ChangelogElement element, String attribute) {
    boolean relative = element.isTrue("relativeToChangelogFile");
    String written = element.get(attribute).replace('\\', '/').replaceFirst("^classpath\\*?:", "");
    List<String> parts = new ArrayList<>();
    for (String part : ((relative ? changelog + "/../" : "") + written).split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty() && !parts.get(parts.size() - 1).equals("..")) {
        parts.remove(parts.size() - 1);
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    List<String> readings = new ArrayList<>(List.of(String.join("/", parts)));
    for (int i = 1; !relative && i < parts.size(); i++) {
      readings.add(String.join("/", parts.subList(i, parts.size())));
    }
    return readings;
  }

  private static VarveException notSql(String changelog, String change) {
    return refusal(
        changelog,
        "its change "
            + Errors.quote(change)
            + " is not in a SQL file, so only Liquibase can run it",
        "Use the SQL that `liquibase update-sql` prints, or write the change as formatted SQL");
  }

  private static VarveException unsupported(String changelog, String feature) {
    return refusal(
        changelog,
        "Varve does not evaluate " + feature,
        "Use the SQL that `liquibase update-sql` prints");
  }

  private static VarveException missing(String changelog, String reference) {
    return refusal(
        changelog,
        "it includes "
            + Errors.quote(reference)
            + ", which is no migration or changelog in the folder",
        "Restore it, or name a folder that holds both");
  }

  private static VarveException refusal(String changelog, String why, String remedy) {
    return Errors.invalid("read Liquibase's changelog " + changelog, why, remedy)
        .with("file", changelog);
  }
}
