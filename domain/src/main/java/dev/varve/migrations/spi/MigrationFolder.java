package dev.varve.migrations.spi;

import com.fasterxml.jackson.core.JsonFactory;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.migrations.internal.PostgresDetector;
import dev.varve.migrations.internal.tools.FolderListing;
import dev.varve.migrations.internal.tools.MigrationTool;
import dev.varve.migrations.internal.tools.MigrationTools;
import dev.varve.migrations.internal.tools.ToolTransaction;
import dev.varve.migrations.internal.tools.UndoDetector;
import dev.varve.ports.spi.sql.Dialect;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of SQL migrations, with its layout and run order. Two files that share a number are both
 * kept, in name order.
 *
 * @param migrations the up migrations, in the order in which their tool runs them
 * @param passedOver files that may be migrations but are not run: code, or SQL outside the layout
 * @param toolKnown whether the user named the tool, or the files show which it is
 * @param journalTimes the time that Drizzle's journal gives each migration, by name
 * @param declaredEngine the database that the tool's own files name, such as postgresql
 */
public record MigrationFolder(
    FolderLayout layout,
    List<MigrationFile> migrations,
    List<String> passedOver,
    boolean toolKnown,
    Map<String, BigDecimal> journalTimes,
    Optional<String> declaredEngine) {
  private static final Pattern SQL = Pattern.compile("(?i).*\\.sql");
  private static final Pattern CODE =
      Pattern.compile("(?:.*/)?V?\\d[^/]*\\.(?:go|java|kt|js|ts|py)");
  private static final String SCRIPT = "script.sql";

  /** Any tool may run these. People also write node-pg-migrate's markers as ordinary comments. */
  private static final Set<FolderLayout> UNCERTAIN =
      Set.of(FolderLayout.NUMBERED, FolderLayout.PLAIN, FolderLayout.NODE_PG_MIGRATE);

  /** Detects the layout of a folder that has no YAML changelog. */
  public static MigrationFolder of(Collection<String> paths, UnaryOperator<String> read) {
    return of(paths, read, null, JsonReader.FACTORY);
  }

  /**
   * Reads a folder as its tool does. A folder with no migrations gives none.
   *
   * @param paths every file below the folder, relative to it, with forward slashes
   * @param read the text of one of them
   * @param toolName one of {@link FolderLayout#toolNames}, or null to detect the tool
   * @param yaml makes parsers for Liquibase's YAML changelogs
   */
  public static MigrationFolder of(
      Collection<String> paths,
      UnaryOperator<String> read,
      @Nullable String toolName,
      JsonFactory yaml) {
    FolderListing listing = new FolderListing(paths, read, yaml);
    FolderLayout layout =
        MigrationTools.detect(listing, toolName == null ? null : FolderLayout.ofTool(toolName));
    MigrationTool tool = MigrationTools.of(layout, listing, toolName);
    List<String> order = tool.order(listing);
    Set<String> run = Set.copyOf(order);
    return new MigrationFolder(
        layout,
        order.stream()
            .map(
                path ->
                    new MigrationFile(
                        path,
                        listing.read(path),
                        layout,
                        tool.transaction(listing, path),
                        listing.read(path),
                        Set.of()))
            .toList(),
        Stream.concat(
                listing.sql().stream(), listing.paths().stream().filter(CODE.asMatchPredicate()))
            .filter(path -> !run.contains(path))
            .toList(),
        toolName != null || !UNCERTAIN.contains(layout),
        tool.journalTimes(listing),
        tool.declaredEngine(listing));
  }

  /** Reads one script, such as a schema dump, as a folder of that file alone. */
  public static MigrationFolder ofScript(String name, String text, @Nullable String toolName) {
    MigrationFolder alone = of(List.of(SCRIPT), path -> text, toolName, JsonReader.FACTORY);
    Optional<ToolTransaction> transaction =
        alone.migrations.stream().findFirst().flatMap(MigrationFile::toolTransaction);
    MigrationFile script = new MigrationFile(name, text, alone.layout, transaction, text, Set.of());
    return new MigrationFolder(
        alone.layout, List.of(script), List.of(), alone.toolKnown, Map.of(), Optional.empty());
  }

  /** The folder as these settings run it. A setup file that lies in it is no migration. */
  public MigrationFolder with(RunSettings run) {
    List<String> setup = run.setup().stream().map(MigrationFile::name).toList();
    return new MigrationFolder(
        layout,
        migrations.stream().filter(file -> !setup.contains(file.name())).map(run::applyTo).toList(),
        passedOver.stream().filter(path -> !setup.contains(path)).toList(),
        toolKnown,
        journalTimes,
        declaredEngine);
  }

  /** What shows that the folder is plainly written for PostgreSQL, if anything does. */
  public Optional<String> postgresEvidence() {
    return declaredEngine.isPresent()
        ? declaredEngine
            .filter("postgresql"::equals)
            .map(name -> layout.toolName() + "'s own files say so")
        : PostgresDetector.evidence(migrations);
  }

  /**
   * Throws if the tool is unknown, and a file seems to be an undo file or to have a down section.
   */
  public void requireOnlyUp(Dialect dialect) {
    if (!toolKnown) {
      UndoDetector.refuseSuspects(migrations, dialect);
    }
  }

  /** The folder below this one that was probably meant, if this one has no migrations. */
  public Optional<String> nested() {
    return passedOver.stream()
        .filter(path -> SQL.matcher(path).matches())
        .map(path -> path.replaceFirst("/(?:[^/]+/(?:migration|up)\\.sql|[^/]+)$", ""))
        .findFirst();
  }
}
