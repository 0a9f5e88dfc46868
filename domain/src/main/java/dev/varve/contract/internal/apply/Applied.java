package dev.varve.contract.internal.apply;

import dev.varve.migrations.internal.Migration;
import dev.varve.ports.internal.sql.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whether one migration has been applied to a database, and when. */
public record Applied(String file, State state, @Nullable String appliedAt) {
  /** How the folder's file compares with the database's migration history. */
  public enum State {
    APPLIED,
    PENDING,
    /** It was applied, and its SQL has changed since. */
    CHANGED,
    /** It was applied, and the folder does not have it. */
    MISSING
  }

  /** The folder's migrations in order, then those that only the database knows. */
  public static List<Applied> of(List<Migration> migrations, Journal journal, Dialect dialect) {
    Map<String, Journal.Entry> entries = journal.entries();
    List<Applied> all = new ArrayList<>();
    for (Migration migration : migrations) {
      Journal.Entry entry = entries.remove(migration.name());
      if (entry == null) {
        all.add(new Applied(migration.name(), State.PENDING, null));
      } else {
        boolean same =
            entry.sqlHash() == null || entry.sqlHash().equals(migration.sqlHash(dialect));
        all.add(
            new Applied(migration.name(), same ? State.APPLIED : State.CHANGED, entry.appliedAt()));
      }
    }
    entries.forEach((name, entry) -> all.add(new Applied(name, State.MISSING, entry.appliedAt())));
    return all;
  }
}
