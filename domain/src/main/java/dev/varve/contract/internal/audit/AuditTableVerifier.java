package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.AuditChain;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.spi.LedgerEntryValue;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a user's audit table and verifies the hash chain of each tenant in turn. */
public final class AuditTableVerifier {
  private static final int BATCH = 1_000;

  private final Consumer<AuditChain> checked;
  private final List<String> names;
  private @Nullable AuditChain chain;

  private AuditTableVerifier(List<String> names, Consumer<AuditChain> checked) {
    this.names = names;
    this.checked = checked;
  }

  /**
   * Hands over each tenant's chain once it has been followed to its end.
   *
   * @param database opened as a snapshot
   */
  public static void verify(
      SqlDatabase database, String name, String tenantColumn, Consumer<AuditChain> checked) {
    SqlTable table =
        database.tables().stream()
            .filter(other -> SqlToken.sameName(other.name(), name))
            .findFirst()
            .orElseThrow(
                () ->
                    Errors.notFound(
                        "verify " + Errors.quote(name),
                        "the database has no such table",
                        "Check " + CallerOption.TABLE.flag()));
    AuditTableVerifier reader =
        new AuditTableVerifier(AuditColumnsRule.names(tenantColumn), checked);
    List<String> columns =
        reader.names.stream().map(column -> selected(table, column, database.dialect())).toList();
    String collation = database.dialect() == Dialect.SQLITE ? " COLLATE BINARY" : " COLLATE \"C\"";
    String query =
        "SELECT "
            + String.join(", ", columns)
            + " FROM "
            + table.reference()
            + " ORDER BY "
            + columns.get(1)
            + collation
            + ", 3, 1";
    if (database.dialect() == Dialect.SQLITE) {
      database.forEachRow(query, List.of(), reader::read);
    } else {
      database.execute("DECLARE varve_audit NO SCROLL CURSOR FOR " + query);
      List<List<@Nullable Object>> rows;
      do {
        rows = database.query("FETCH " + BATCH + " FROM varve_audit");
        rows.forEach(reader::read);
      } while (!rows.isEmpty());
    }
    reader.finish();
  }

  private static String selected(SqlTable table, String name, Dialect dialect) {
    SqlColumn column =
        table.columns().stream()
            .filter(other -> SqlToken.sameName(other.name(), name))
            .findFirst()
            .orElseThrow(
                () ->
                    Errors.invalid(
                        "verify " + table.name(),
                        "it has no column " + name,
                        "Name an audit table, and check " + CallerOption.TENANT_COLUMN.flag()));
    String quoted = SqlDatabase.quote(column.name());
    if (dialect == Dialect.SQLITE) {
      return quoted;
    } else if (!name.equals("event_at")) {
      return quoted + "::text";
    }
    return TypeKind.of(column.declaredType()) == TypeKind.TIME
        ? "floor(extract(epoch FROM " + quoted + "))::int8"
        : quoted;
  }

  private void read(List<@Nullable Object> row) {
    List<String> text = row.stream().map(String::valueOf).toList();
    if (chain == null || !chain.tenant().equals(text.get(1))) {
      finish();
      chain = new AuditChain(text.get(1));
    }
    for (int i = 0; i < row.size(); i++) {
      boolean time = names.get(i).equals("event_at");
      if (!(row.get(i) instanceof Long || (!time && row.get(i) instanceof String))
          || text.get(i).indexOf('\u001f') >= 0) {
        chain.addMalformed(
            text.get(0),
            "its "
                + names.get(i)
                + (time ? " is not an integer" : " is not text, or holds the byte 0x1f"));
        return;
      }
    }
    chain.add(
        new LedgerEntryValue(
            0,
            text.get(0),
            text.get(1),
            Long.parseLong(text.get(2)),
            text.get(3),
            text.get(4),
            text.get(5),
            text.get(6)));
  }

  private void finish() {
    if (chain != null) {
      chain.verifyBufferedRows();
      checked.accept(chain);
    }
  }
}
