package dev.varve.conformance.internal.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Checks that a tenant's rows, history and ledger stay correct when two Varve instances change the
 * tenant at once, each through a store that keeps failing.
 */
public final class SharedLedgerCheck {
  private static final int ROWS_EACH = 6;
  private static final TableSchema NOTES =
      TableSchema.builder("notes")
          .column(Column.of("id", ColumnType.INT32).notNull())
          .primaryKey("id")
          .build();

  private SharedLedgerCheck() {}

  public static void check(TemporaryStore temporaryStore, List<ScriptedFaultStore.Fault> faults) {
    try (Varve one = open(temporaryStore, faults);
        Varve other = open(temporaryStore, faults)) {
      List<Tenant> servers = List.of(one.tenant("default"), other.tenant("default"));
      long before = servers.get(0).ledger().size();
      int writers = 4;
      BackgroundTasks.join(
          IntStream.range(0, writers)
              .mapToObj(
                  writer -> BackgroundTasks.start(() -> write(servers.get(writer % 2), writer)))
              .toList());
      for (Tenant tenant : servers) {
        assertThat(tenant.catalog().history("notes")).as("generations of one schema").hasSize(1);
        assertThat(tenant.table("notes").query(Query.all()).map(row -> row.get("id")).toList())
            .isEqualTo(IntStream.range(0, writers * ROWS_EACH).boxed().toList());
        assertThat(tenant.ledger().size() - before)
            .as("ledger entries: one for the table, and one for each row")
            .isEqualTo(1 + writers * ROWS_EACH);
        assertThat(tenant.ledger().verify().problem()).isNull();
      }
    }
  }

  private static Varve open(TemporaryStore temporaryStore, List<ScriptedFaultStore.Fault> faults) {
    return Varve.builder().open(new ScriptedFaultStore(temporaryStore.open(), faults));
  }

  private static void write(Tenant tenant, int writer) {
    tenant.catalog().ensure(NOTES);
    for (int i = 0; i < ROWS_EACH; i++) {
      tenant.table("notes").put(Row.of("id", writer * ROWS_EACH + i));
    }
  }
}
