package dev.varve.migrations.internal.setup;

import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchAdmin;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A database that leaves out of its list of tables those that a project's setup SQL creates. */
public final class PreparedDatabase implements SqlDatabase {
  private final SqlDatabase database;
  private final Predicate<String> hidden;

  private PreparedDatabase(SqlDatabase database, Predicate<String> hidden) {
    this.database = database;
    this.hidden = hidden;
  }

  /** Runs setup files on an empty scratch database, and closes it if one fails. */
  public static PreparedDatabase setUp(SqlDatabase scratch, List<MigrationFile> files) {
    boolean done = false;
    try {
      files.forEach(file -> run(file, scratch));
      Set<String> created =
          scratch.tables().stream().map(SqlTable::name).collect(Collectors.toSet());
      done = true;
      return new PreparedDatabase(scratch, created::contains);
    } finally {
      if (!done) {
        scratch.close();
      }
    }
  }

  private static void run(MigrationFile file, SqlDatabase scratch) {
    try {
      new MigrationReplayer(scratch).runSetup(file);
    } catch (MigrationFailedException failure) {
      throw failure.withRemedy(
          file.equals(SupabasePreset.SETUP)
              ? "Use a server that has PostgreSQL's contrib extensions"
              : "Correct the setup file, which runs with no special privileges");
    }
  }

  /** Another database, with the same tables hidden, and all those of these schemas too. */
  public SqlDatabase hideSameTablesIn(SqlDatabase other, Set<String> schemas) {
    return new PreparedDatabase(
        other,
        hidden.or(name -> schemas.stream().anyMatch(schema -> name.startsWith(schema + "."))));
  }

  @Override
  public List<SqlTable> tables() {
    return visible(database.tables());
  }

  @Override
  public List<SqlTable> tables(Set<String> names) {
    return visible(database.tables(names));
  }

  @Override
  public List<SqlTable> tablesWithSetup(Set<String> names) {
    return database.tablesWithSetup(names);
  }

  private List<SqlTable> visible(List<SqlTable> tables) {
    return tables.stream().filter(table -> !hidden.test(table.name())).toList();
  }

  @Override
  public Dialect dialect() {
    return database.dialect();
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    database.execute(statement, parameters);
  }

  @Override
  public void copyIn(String statement, String data) {
    database.copyIn(statement, data);
  }

  @Override
  public void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    database.forEachRow(query, parameters, action);
  }

  @Override
  public void scan(SqlTable table, Consumer<List<@Nullable Object>> action) {
    database.scan(table, action);
  }

  @Override
  public boolean enforcesForeignKeys() {
    return database.enforcesForeignKeys();
  }

  @Override
  public boolean inTransaction() {
    return database.inTransaction();
  }

  @Override
  public Optional<ScratchAdmin> admin() {
    return database.admin();
  }

  @Override
  public void close() {
    database.close();
  }
}
