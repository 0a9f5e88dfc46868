package dev.varve.migrations.internal.tools;

import com.fasterxml.jackson.core.JsonFactory;
import dev.varve.migrations.internal.MigrationVersion;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The files below a folder of migrations, without hidden ones. Each is read at most once. */
public final class FolderListing {
  static final Comparator<String> BY_VERSION =
      Comparator.comparing(FolderListing::version).thenComparing(Comparator.naturalOrder());

  private static final Pattern SQL = Pattern.compile("(?i).*\\.sql");
  private static final Pattern AT_TOP = Pattern.compile("[^/]+");
  private static final Pattern NUMBERED = Pattern.compile("\\d[^/]*");

  private final List<String> paths;
  private final List<String> sql;
  private final UnaryOperator<String> reader;
  private final JsonFactory yaml;
  private final Map<String, String> texts = new HashMap<>();
  private final Map<Pattern, Boolean> markers = new HashMap<>();

  public FolderListing(Collection<String> paths, UnaryOperator<String> reader, JsonFactory yaml) {
    this.paths =
        paths.stream().filter(p -> !p.startsWith(".") && !p.contains("/.")).sorted().toList();
    this.reader = reader;
    this.yaml = yaml;
    sql =
        this.paths.stream()
            .filter(path -> SQL.matcher(path).matches() && !UndoDetector.isUndoFile(path))
            .toList();
  }

  /** All the files, by name. */
  public List<String> paths() {
    return paths;
  }

  /** The SQL files that are not undo files, by name. */
  public List<String> sql() {
    return sql;
  }

  List<String> sql(Pattern path) {
    return sql.stream().filter(path.asMatchPredicate()).toList();
  }

  public String read(String path) {
    return texts.computeIfAbsent(path, reader);
  }

  JsonFactory yaml() {
    return yaml;
  }

  /** The SQL files that are in no subfolder, by name. */
  List<String> topLevel() {
    return sql(AT_TOP);
  }

  /** The top-level SQL files that start with a number, by that number and then by name. */
  List<String> numbered() {
    return sql(NUMBERED).stream().sorted(BY_VERSION).toList();
  }

  /** The numbered files or, if there are none, all the top-level ones. */
  List<String> numberedOrAll() {
    List<String> numbered = numbered();
    return numbered.isEmpty() ? topLevel() : numbered;
  }

  /** Whether one of {@link #numberedOrAll} contains a tool's marker. */
  boolean hasMarker(Pattern marker) {
    return markers.computeIfAbsent(
        marker,
        unseen -> numberedOrAll().stream().anyMatch(path -> marker.matcher(read(path)).find()));
  }

  /** The first group of a pattern in one of the tool's own files, if the folder has that file. */
  Optional<String> setting(String path, String regex) {
    return paths.contains(path)
        ? Pattern.compile(regex)
            .matcher(read(path))
            .results()
            .findFirst()
            .map(found -> found.group(1))
        : Optional.empty();
  }

  static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  static MigrationVersion version(String path) {
    return MigrationVersion.of(fileName(path)).orElse(new MigrationVersion(List.of()));
  }
}
