package dev.varve.tenancy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.ports.Observer;
import dev.varve.ports.store.Partition;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.RequestRate;
import dev.varve.tenancy.internal.Tally;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.testing.Fixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuotasTest extends Fixture {
  private static final TableSchema NOTES = schema("notes", "id int64 key", "body text");

  private Usage usage() {
    return varve.tenants().describe("acme").usage();
  }

  private void set(String setting, Object value) {
    varve.tenants().set("acme", Map.of(setting, value.toString()));
  }

  private void put(long id, int length) {
    acme.table("notes").put(row("id", id, "body", "x".repeat(length)));
  }

  @Test
  void usageEqualsAScanAfterAnyWrites() {
    catalog.ensure(NOTES);
    Random random = new Random(8);
    for (int i = 0; i < 300; i++) {
      if (random.nextInt(4) == 0) {
        acme.table("notes").delete((long) random.nextInt(12));
      } else {
        // Some rows are large enough to be stored in pieces.
        put(random.nextInt(12), random.nextInt(10) == 0 ? 250_000 : random.nextInt(50));
      }
      List<Found.Item> rows =
          store.read(
              snapshot ->
                  new TenantView(new Partition("acme"), snapshot)
                      .scan(Keyspace.Family.ROW.all(), false, 100, Integer.MAX_VALUE)
                      .items());
      assertThat(usage().rows()).isEqualTo(rows.size());
      assertThat(usage().storedBytes())
          .isEqualTo(
              rows.stream()
                  .mapToLong(row -> row.slot().key().length() + row.value().length())
                  .sum());
    }
    catalog.drop("notes");
    assertThat(usage()).isEqualTo(Tally.ZERO);
  }

  @Test
  void pastTheStorageQuotaOnlyGrowthIsRefused() {
    catalog.ensure(NOTES);
    put(1, 1_000);
    put(2, 1_000);
    set("max_stored_bytes", usage().storedBytes());
    long entries = acme.ledger().size();

    assertRefused(ErrorCode.EXHAUSTED, () -> put(3, 1)).hasMessageContaining("max_stored_bytes");
    assertRefused(ErrorCode.EXHAUSTED, () -> put(1, 1_001));
    assertThat(acme.ledger().size()).isEqualTo(entries);
    assertThat(acme.table("notes").get(3L)).isEmpty();

    set("max_stored_bytes", 500);
    assertThat(acme.table("notes").get(1L)).isPresent();
    put(1, 10);
    assertThat(acme.table("notes").delete(2L)).isTrue();
    put(3, 10);
  }

  @Test
  void droppingATableMakesRoomForAnother() {
    set("max_tables", 1);
    catalog.ensure(NOTES);
    assertRefused(ErrorCode.EXHAUSTED, () -> catalog.ensure(schema("more", "id int64 key")));
    catalog.ensure(schema("notes", "id int64 key", "body text", "title text"));
    catalog.drop("notes");
    catalog.ensure(schema("more", "id int64 key"));
    assertThat(usage().tables()).isEqualTo(1);
  }

  @Test
  void aRateAllowsASecondsWorthAtOnceAndThenItsPace() {
    RequestRate rate = new RequestRate(time);
    time.advance(Duration.ofHours(1));
    for (int i = 0; i < 10; i++) {
      rate.admit(10);
    }
    assertRefused(ErrorCode.EXHAUSTED, () -> rate.admit(10));
    time.advance(Duration.ofMillis(100));
    rate.admit(10);
    assertRefused(ErrorCode.EXHAUSTED, () -> rate.admit(10));
  }

  @Test
  void whatIsDoneToTenantsIsInTheOperatorsLedger() {
    varve.as("root").tenants().create("beta");
    varve.as("root").tenants().set("beta", Map.of("max_tables", "3"));
    catalog.ensure(NOTES);

    assertThat(varve.adminLedger().page(3, 99, 0, null).items())
        .map(entry -> entry.actorDid() + " " + entry.eventType() + " " + entry.payloadJson())
        .containsExactly(
            "did:varve:root TENANT_CREATED {\"tenant\":\"beta\"}",
            "did:varve:root TENANT_SETTINGS_CHANGED {\"settings\":{\"max_tables\":{\"from\":null,\"to\":\"3\"}},\"tenant\":\"beta\"}");
    assertThat(varve.adminLedger().verify().intact()).isTrue();
  }

  @Test
  void anObserverHearsOnlyOfWhatTookEffect() {
    catalog.ensure(NOTES);
    set("max_stored_bytes", 100);
    List<String> heard = new ArrayList<>();
    Observer observer =
        new Observer() {
          @Override
          public void count(Activity activity, String kind, long times) {
            heard.add(activity + " " + kind + " " + times);
          }
        };
    Table<Row> notes =
        Varve.builder().time(time).observer(observer).open(store).tenant("acme").table("notes");

    notes.put(row("id", 1L));
    assertRefused(ErrorCode.EXHAUSTED, () -> notes.put(row("id", 2L, "body", "x".repeat(200))));

    assertThat(heard).containsExactly("LEDGER_ENTRY ROWS_WRITTEN 1");
  }
}
