package dev.varve.migrations.spi;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.migrations.internal.MigrationVersion;
import dev.varve.migrations.internal.StatementSplitter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A folder of SQL migrations, with its detected layout and run order. Two files that share a number
 * are both kept, in name order.
 *
 * @param migrations the up migrations, in the order in which their tool runs them
 * @param passedOver files that may be migrations but are not run: code, or SQL outside the layout
 */
public record MigrationFolder(
    FolderLayout layout, List<MigrationFile> migrations, List<String> passedOver) {
  private static final String JOURNAL = "meta/_journal.json";
  private static final Pattern SQL = Pattern.compile("(?i).*\\.sql");
  private static final Pattern CODE =
      Pattern.compile("(?:.*/)?V?\\d[^/]*\\.(?:go|java|kt|js|ts|py)");
  private static final Pattern DOWN =
      Pattern.compile("(?:.*[./])?(?i:down\\.sql)|(?:.*/)?U\\d[\\d._]*__.*");
  private static final Pattern PRISMA = Pattern.compile("[^/]+/migration\\.sql");
  private static final Pattern DIESEL = Pattern.compile("[^/]+/up\\.sql");
  private static final Pattern UP = Pattern.compile("(?i)[^/]+\\.up\\.sql");
  private static final Pattern VERSIONED =
      Pattern.compile("(?:.*/)?V\\d[\\d._]*(?:__[^/]*)?\\.sql");
  private static final Pattern BASELINE = Pattern.compile("(?:.*/)?B\\d[\\d._]*__[^/]*\\.sql");
  private static final Pattern REPEATABLE = Pattern.compile("(?:.*/)?R__[^/]*\\.sql");
  private static final Pattern AT_TOP = Pattern.compile("[^/]+");
  private static final Pattern NUMBERED = Pattern.compile("\\d[^/]*");
  private static final Pattern GOOSE = Pattern.compile("(?im)^\\h*--\\h*\\+goose\\h+up\\b");
  private static final Pattern DBMATE = Pattern.compile("(?im)^\\h*--\\h*migrate:up\\b");
  private static final Pattern BREAKPOINT = Pattern.compile(StatementSplitter.BREAKPOINT);

  private static final Comparator<String> BY_VERSION =
      Comparator.comparing(MigrationFolder::version).thenComparing(Comparator.naturalOrder());

  /**
   * Detects the layout. A folder with no migrations gives none.
   *
   * @param paths every file below the folder, relative to it, with forward slashes
   * @param read the text of one of them
   */
  public static MigrationFolder of(Collection<String> paths, UnaryOperator<String> read) {
    List<String> visible =
        paths.stream().filter(p -> !p.startsWith(".") && !p.contains("/.")).sorted().toList();
    List<String> sql =
        matching(visible, SQL).stream().filter(path -> !DOWN.matcher(path).matches()).toList();
    RunOrder order =
        visible.contains(JOURNAL)
            ? new RunOrder(FolderLayout.DRIZZLE, journal(read.apply(JOURNAL), visible))
            : byNames(sql);
    List<MigrationFile> migrations =
        order.paths.stream().map(path -> new MigrationFile(path, read.apply(path))).toList();
    FolderLayout layout = order.layout;
    if (layout == FolderLayout.NUMBERED || layout == FolderLayout.PLAIN) {
      layout = byContent(migrations).orElse(layout);
    }
    if (layout == FolderLayout.DBMATE) {
      migrations = migrations.stream().sorted(Comparator.comparing(MigrationFile::name)).toList();
    }
    Set<String> run = Set.copyOf(order.paths);
    List<String> passedOver =
        Stream.concat(sql.stream(), matching(visible, CODE).stream())
            .filter(path -> !run.contains(path))
            .toList();
    return new MigrationFolder(layout, migrations, passedOver);
  }

  /** The folder below this one that was probably meant, if this one has no migrations. */
  public Optional<String> nested() {
    return passedOver.stream()
        .filter(path -> SQL.matcher(path).matches())
        .map(path -> path.replaceFirst("/(?:[^/]+/(?:migration|up)\\.sql|[^/]+)$", ""))
        .findFirst();
  }

  private record RunOrder(FolderLayout layout, List<String> paths) {}

  private static RunOrder byNames(List<String> sql) {
    return Stream.of(
            new RunOrder(FolderLayout.FLYWAY, flyway(sql)),
            new RunOrder(FolderLayout.PRISMA, matching(sql, PRISMA)),
            new RunOrder(FolderLayout.DIESEL, matching(sql, DIESEL)),
            new RunOrder(FolderLayout.PAIRS, pairs(sql)),
            new RunOrder(FolderLayout.NUMBERED, numbered(sql)))
        .filter(order -> !order.paths.isEmpty())
        .findFirst()
        .orElse(new RunOrder(FolderLayout.PLAIN, matching(sql, AT_TOP)));
  }

  private static List<String> pairs(List<String> sql) {
    return matching(sql, UP).isEmpty() ? List.of() : numbered(sql);
  }

  private static List<String> numbered(List<String> sql) {
    return matching(sql, NUMBERED).stream().sorted(BY_VERSION).toList();
  }

  /**
   * A Flyway baseline replaces the versions up to its own. If those files are still there, they are
   * used instead, since they show more history.
   */
  private static List<String> flyway(List<String> sql) {
    List<String> order = new ArrayList<>(matching(sql, VERSIONED));
    order.sort(BY_VERSION);
    matching(sql, BASELINE).stream()
        .filter(base -> order.isEmpty() || version(base).compareTo(version(order.get(0))) < 0)
        .max(BY_VERSION)
        .ifPresent(base -> order.add(0, base));
    order.addAll(
        matching(sql, REPEATABLE).stream()
            .sorted(Comparator.comparing(path -> MigrationFile.fileName(path).replace('_', ' ')))
            .toList());
    return order;
  }

  private static Optional<FolderLayout> byContent(List<MigrationFile> migrations) {
    return Stream.of(
            Map.entry(GOOSE, FolderLayout.GOOSE),
            Map.entry(DBMATE, FolderLayout.DBMATE),
            Map.entry(BREAKPOINT, FolderLayout.DRIZZLE))
        .filter(mark -> migrations.stream().anyMatch(m -> mark.getKey().matcher(m.text()).find()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  private static List<String> journal(String json, List<String> paths) {
    try {
      if (!(JsonReader.parse(json) instanceof Map<?, ?> journal
          && journal.get("entries") instanceof List<?> entries)) {
        throw new InvalidValueException(
            "it has no list of entries", "Restore it from version control");
      }
      List<String> order = new ArrayList<>();
      for (Object entry : entries) {
        String file = (entry instanceof Map<?, ?> members ? members.get("tag") : entry) + ".sql";
        if (!paths.contains(file)) {
          throw new InvalidValueException(
              "it lists " + Errors.quote(file) + ", which is missing", "Restore it");
        }
        order.add(file);
      }
      return order;
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read " + JOURNAL).with("file", JOURNAL);
    }
  }

  private static MigrationVersion version(String path) {
    return MigrationVersion.of(MigrationFile.fileName(path))
        .orElse(new MigrationVersion(List.of()));
  }

  private static List<String> matching(List<String> paths, Pattern pattern) {
    return paths.stream().filter(pattern.asMatchPredicate()).toList();
  }
}
