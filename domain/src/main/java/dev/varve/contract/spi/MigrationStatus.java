package dev.varve.contract.spi;

import dev.varve.contract.internal.apply.MigrationHistoryTable;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whether one migration has been applied to a database, and when. */
public record MigrationStatus(String file, State state, @Nullable String appliedAt) {
  /** How the folder's file compares with the database's migration history. */
  public enum State {
    APPLIED,
    /** It has not run, or it is repeatable and has changed since it ran. */
    PENDING,
    /** It was applied, and its SQL has changed since. */
    CHANGED,
    /** It was applied, and the folder does not have it. */
    MISSING
  }

  /** The folder's migrations in order, then those that only the database knows. */
  public static List<MigrationStatus> of(
      List<MigrationFile> migrations, MigrationHistoryTable table, Dialect dialect) {
    Map<String, MigrationHistoryTable.HistoryRow> entries = table.entries();
    List<MigrationStatus> all = new ArrayList<>();
    for (MigrationFile migration : migrations) {
      MigrationHistoryTable.HistoryRow row = entries.remove(migration.name());
      if (row == null) {
        all.add(new MigrationStatus(migration.name(), State.PENDING, null));
      } else if (migration.isRepeatable()) {
        State state = row.isCurrent(migration) ? State.APPLIED : State.PENDING;
        all.add(new MigrationStatus(migration.name(), state, row.appliedAt()));
      } else {
        boolean same = row.sqlHash() == null || row.sqlHash().equals(migration.sqlHash(dialect));
        all.add(
            new MigrationStatus(
                migration.name(), same ? State.APPLIED : State.CHANGED, row.appliedAt()));
      }
    }
    entries.forEach(
        (name, row) -> all.add(new MigrationStatus(name, State.MISSING, row.appliedAt())));
    return all;
  }
}
