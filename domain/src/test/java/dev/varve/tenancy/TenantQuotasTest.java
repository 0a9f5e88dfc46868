package dev.varve.tenancy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.ports.Observer;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.rollout.Event;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.tenancy.spi.RequestRateLimiter;
import dev.varve.tenancy.spi.UsageValue;
import dev.varve.testing.InMemoryFixture;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class TenantQuotasTest extends InMemoryFixture {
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
      List<ScanPage.Item> rows =
          store.read(
              snapshot ->
                  new TenantView(new Partition("acme"), snapshot)
                      .scan(Keyspace.Family.ROW.all(), false, 100, Integer.MAX_VALUE)
                      .items());
      assertThat(usage().rows()).isEqualTo(rows.size());
      assertThat(usage().storedBytes())
          .isEqualTo(
              rows.stream()
                  .mapToLong(row -> row.typedKey().key().length() + row.value().length())
                  .sum());
    }
    catalog.drop("notes");
    assertThat(usage()).isEqualTo(UsageValue.ZERO);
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
    RequestRateLimiter rate = new RequestRateLimiter(time);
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

  @Test
  void readingsAndParkedEventsCountUntilTheyLeave() {
    set("buffer_retention_days", 1);
    acme.telemetry().ingest(TelemetryRecord.of("r-1", time.now(), "boiler", Map.of("celsius", 80)));
    acme.events().apply(Event.insert("e-1", "notes", row("id", 1L)));
    assertThat(List.of(usage().readings(), usage().pendingEvents(), usage().rows()))
        .containsExactly(1L, 1L, 0L);

    catalog.ensure(NOTES);
    assertThat(List.of(usage().pendingEvents(), usage().rows())).containsExactly(0L, 1L);
    time.advance(Duration.ofDays(3));
    acme.telemetry().expire();
    catalog.drop("notes");
    assertThat(usage()).isEqualTo(UsageValue.ZERO);
  }

  @Test
  void aPutUnderAQuotaReadsOnceAndWritesItsRowItsEntryAndTheHead() {
    catalog.ensure(NOTES);
    set("max_stored_bytes", "1MB");
    List<String> calls = new ArrayList<>();
    Store watched =
        proxy(
            Store.class,
            (method, arguments) -> {
              if (!method.getName().equals("write")) {
                calls.add("store." + method.getName());
                return method.invoke(store, arguments);
              }
              @SuppressWarnings("unchecked")
              Function<Transaction, Object> work = (Function<Transaction, Object>) arguments[1];
              Set<Partition> partitions = Set.of(new Partition("acme"));
              return store.write(
                  partitions,
                  real -> {
                    WriteBuffer buffer =
                        new WriteBuffer(
                            proxy(
                                Snapshot.class,
                                (read, keys) -> {
                                  calls.add(read.getName());
                                  return read.invoke(real, keys);
                                }),
                            partitions);
                    Object result = work.apply(buffer);
                    calls.add(
                        buffer.puts().size() + " puts, " + buffer.appends().size() + " append");
                    buffer.applyTo(real);
                    return result;
                  });
            });
    Table<Row> notes = open(watched, 2).tenant("acme").table("notes");
    notes.put(row("id", 1L));
    calls.clear();

    notes.put(row("id", 1L, "body", "longer"));

    assertThat(calls).containsExactly("getAll", "2 puts, 1 append");
  }

  private interface Handler {
    Object handle(Method method, Object[] arguments) throws ReflectiveOperationException;
  }

  private static <T> T proxy(Class<T> type, Handler handler) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> handler.handle(method, arguments)));
  }

  @Test
  void oneDamagedHeadDoesNotHideTheOtherTenants() {
    Partition damaged = new Partition("acme");
    store.write(
        Set.of(damaged),
        transaction -> {
          new WritableTenantView(damaged, transaction).put(Keyspace.HEAD, new byte[] {1});
          return true;
        });
    assertThat(varve.tenants().list().map(TenantInfo::name)).containsExactly("acme", "default");
  }
}
