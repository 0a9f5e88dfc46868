package dev.varve.catalog.internal;

import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.storage.internal.Keyspace;
import java.util.Set;
import java.util.TreeSet;

/**
 * Checks that the admin ledger records each schema that a {@link SchemaLine} calls rolled out. The
 * reverse does not hold, because the first release records its rollouts and keeps no line.
 */
public final class SchemaLineComparison implements LedgerComparison {
  private final Set<String> unrecorded = new TreeSet<>();

  /** Create it before the ledger's window, so that the window has the entries of what it reads. */
  public SchemaLineComparison(LedgerAccess system, IntegrityCheck.CheckReporter report) {
    system
        .reader()
        .walk(Keyspace.Family.SCHEMA_LINE.all())
        .map(item -> Keyspace.nameIn(item.typedKey()))
        .forEach(
            table ->
                report.attempt(
                    () ->
                        system.read(view -> SchemaLine.read(view, table)).schemas().stream()
                            .filter(SchemaLine.LineSchema::rolledOut)
                            .map(each -> describe(table, each.revision().fingerprint().toString()))
                            .forEach(unrecorded::add)));
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.FLEET_CHANGE_STARTED)) {
      unrecorded.remove(
          describe(change.payload().text("table"), change.payload().text("fingerprint")));
    }
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    unrecorded.forEach(
        schema ->
            report.problem(
                schema + " counts as rolled out, but no admin ledger entry records that."));
  }

  private static String describe(String table, String fingerprint) {
    return "The schema " + fingerprint + " of table " + table;
  }
}
