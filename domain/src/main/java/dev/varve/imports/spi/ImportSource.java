package dev.varve.imports.spi;

import dev.varve.catalog.PastStep;
import dev.varve.contract.internal.files.SqlErrorRule;
import dev.varve.contract.internal.trace.SourceLocator;
import dev.varve.contract.internal.waivers.FileWaivers;
import dev.varve.imports.internal.PolicyText;
import dev.varve.migrations.internal.ColumnLineage;
import dev.varve.migrations.internal.ExcusedFailures;
import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.internal.SchemaMapping;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The schemas, schema history and rows of a database, a SQL script or a folder of migrations.
 * Creating a source changes no tenant.
 */
public final class ImportSource {
  /** What a source was made from. */
  public enum Kind {
    DATABASE,
    SCRIPT,
    MIGRATIONS
  }

  private final Kind kind;
  private final SqlDatabase database;
  private final SortedMap<String, List<PastStep>> pasts = new TreeMap<>();
  private final SortedMap<String, TableSchema> schemas = new TreeMap<>();
  private List<SqlTable> tables = List.of();

  private ImportSource(Kind kind, SqlDatabase database) {
    this.kind = kind;
    this.database = database;
  }

  /** Reads a user's own database. Its tables have no schema history. */
  public static ImportSource ofDatabase(SqlDatabase database) {
    return new ImportSource(Kind.DATABASE, database).found();
  }

  /** What a script leaves in an empty scratch database. Its tables have no schema history. */
  public static ImportSource ofScript(MigrationFile script, SqlDatabase scratch) {
    replay(new MigrationReplayer(scratch), script, scratch, statement -> {});
    return new ImportSource(Kind.SCRIPT, scratch).found();
  }

  /**
   * What migrations do to an empty scratch database. It is inspected between files, so what a file
   * makes and removes again is never seen.
   *
   * @param commits the commit that added each file, by name, where that is known
   * @param done told of each file that has run
   */
  public static ImportSource ofMigrations(
      MigrationFolder folder,
      Map<String, MigrationAuthor> commits,
      SqlDatabase scratch,
      Consumer<MigrationFile> done) {
    folder.requireOnlyUp(scratch.dialect());
    ImportSource source = new ImportSource(Kind.MIGRATIONS, scratch);
    MigrationReplayer replayer = new MigrationReplayer(scratch);
    for (MigrationFile migration : folder.migrations()) {
      ColumnLineage lineage = new ColumnLineage(source.tables, scratch.dialect());
      replay(replayer, migration, scratch, lineage::follow);
      MigrationAuthor commit = commits.getOrDefault(migration.name(), MigrationAuthor.UNKNOWN);
      source.record(migration.name(), MigrationAuthor.of(migration, folder, commit), lineage);
      done.accept(migration);
    }
    return source;
  }

  /** Runs a file, and passes over a failing statement that is waived, as lint does. */
  private static void replay(
      MigrationReplayer replayer,
      MigrationFile file,
      SqlDatabase scratch,
      Consumer<SqlStatement> ran) {
    ExcusedFailures failures =
        new ExcusedFailures(
            scratch,
            file,
            statement -> {
              SourceLocator locator = new SourceLocator(file, scratch.dialect());
              return new FileWaivers(locator).excuses(new SqlErrorRule(), locator.of(statement));
            });
    replayer.run(
        file,
        file.up(scratch.dialect()),
        (statement, execute) ->
            failures.run(
                statement,
                () -> {
                  execute.run();
                  ran.accept(statement);
                }));
  }

  private ImportSource found() {
    tables = TableInspector.tables(database);
    for (SqlTable table : readable()) {
      TableSchema schema = SchemaMapping.of(table, database.dialect());
      schemas.put(table.name(), schema);
      step(table.name(), PastStep.found(schema));
    }
    return this;
  }

  private void record(String migration, MigrationAuthor author, ColumnLineage lineage) {
    Set<SqlTable> before = Set.copyOf(tables);
    Set<String> gone = new TreeSet<>(schemas.keySet());
    tables = TableInspector.tables(database);
    for (SqlTable table : readable()) {
      gone.remove(table.name());
      if (!before.contains(table)) {
        TableSchema schema =
            SchemaMapping.of(table, database.dialect(), lineage.formerNames(table));
        if (!schema.equals(schemas.put(table.name(), schema))) {
          step(
              table.name(),
              PastStep.migrated(migration, schema).authored(author.at(), author.name()));
        }
      }
    }
    for (String table : gone) {
      schemas.remove(table);
      step(table, PastStep.dropped(migration));
    }
  }

  private void step(String table, PastStep step) {
    pasts.computeIfAbsent(table, first -> new ArrayList<>()).add(step);
  }

  private List<SqlTable> readable() {
    return tables.stream().filter(table -> !table.columns().isEmpty()).toList();
  }

  public Kind kind() {
    return kind;
  }

  public Dialect dialect() {
    return database.dialect();
  }

  /** The tables that it has in the end, by name. */
  public SortedMap<String, TableSchema> schemas() {
    return Collections.unmodifiableSortedMap(schemas);
  }

  /** What happened to each table that it ever had, by name. */
  public SortedMap<String, List<PastStep>> pasts() {
    SortedMap<String, List<PastStep>> all = new TreeMap<>(pasts);
    for (SqlTable table : readable()) {
      List<PastStep> past = new ArrayList<>(pasts.getOrDefault(table.name(), List.of()));
      past.add(past.remove(past.size() - 1).withPolicies(PolicyText.of(table.rowSecurity())));
      all.put(table.name(), past);
    }
    return Collections.unmodifiableSortedMap(all);
  }

  /** The row-level security that each table has in the end, as the catalog records it. */
  Map<String, List<String>> policies() {
    return tables.stream()
        .collect(Collectors.toMap(SqlTable::name, table -> PolicyText.of(table.rowSecurity())));
  }

  /** Tables that are left out, since they show no columns: those of a missing module, say. */
  public List<String> unreadable() {
    return tables.stream().filter(table -> table.columns().isEmpty()).map(SqlTable::name).toList();
  }

  /** Hands over the rows of a table, as {@link SqlDatabase#scan} does. */
  public void scan(String name, Consumer<List<@Nullable Object>> action) {
    database.scan(
        tables.stream().filter(table -> table.name().equals(name)).findFirst().orElseThrow(),
        action);
  }
}
