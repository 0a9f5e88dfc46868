package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A database in which a migration can run on marked rows. Closing it undoes all that was done. */
interface TrialDatabase extends AutoCloseable {
  /**
   * Gives each table its marked rows, and returns the engine's error for each that refused them.
   */
  Map<String, String> mark(TrialPlan plan, List<SqlTable> tables);

  /** Runs a statement. If it fails it has no effect, and the engine's error is returned. */
  Optional<String> attempt(SqlStatement statement);

  /** The marked tables and those that the migration has created, by lower-case name. */
  Map<String, TableRows> read();

  /** The definitions of those tables, as far as their foreign keys can be left dangling. */
  List<SqlTable> definitions();

  @Override
  void close();
}
