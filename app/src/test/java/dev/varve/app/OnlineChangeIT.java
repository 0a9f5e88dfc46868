package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestBackend;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.EnsureOptions;
import dev.varve.error.VarveException;
import dev.varve.ports.Time;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A column and an index are added under traffic, and the service is killed midway. {@code
 * -Dvarve.rows=1000000} gives the full size, and {@code -Dvarve.backend=POSTGRESQL} another store.
 */
@Timeout(value = 60, unit = TimeUnit.MINUTES)
class OnlineChangeIT {
  private static final int ROWS = Integer.getInteger("varve.rows", 20_000);
  private static final TestBackend BACKEND =
      TestBackend.valueOf(System.getProperty("varve.backend", "SQLITE"));
  private static final int CLIENTS = 4;
  private static final int LOADED_AT_ONCE = 5_000;

  /** The score of a row that is not there. */
  private static final int ABSENT = -1;

  private static final TableSchema BEFORE =
      TableSchema.builder("events")
          .column("id", ColumnType.INT32)
          .column("score", ColumnType.INT32)
          .primaryKey("id")
          .build();
  private static final TableSchema AFTER =
      BEFORE.toBuilder()
          .column(Column.of("state", ColumnType.TEXT).notNull().withDefault("new"))
          .index(Index.of("by_score", "score"))
          .build();

  /** Each row's last acknowledged score. A row has one writer, and a tenth of them start absent. */
  private final AtomicIntegerArray acknowledged = new AtomicIntegerArray(ROWS + ROWS / 10);

  private final AtomicLong writes = new AtomicLong();
  private final AtomicLong interrupted = new AtomicLong();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile CompletableFuture<Tenant> serving = new CompletableFuture<>();
  private volatile boolean stopped;

  @AfterEach
  void endThreads() {
    stopped = true;
    serving.cancel(false);
    threads.shutdownNow();
  }

  @Test
  void theIndexEqualsAScanAndNoAcknowledgedWriteIsMissing(@TempDir Path home) throws IOException {
    try (TestBackend.EmptyStore store = BACKEND.emptyStore(home);
        Varve direct = Varve.open(store.url())) {
      load(direct.tenant("default"));
      Catalog catalog = direct.tenant("default").catalog();
      List<CompletableFuture<Void>> clients =
          IntStream.range(0, CLIENTS)
              .mapToObj(client -> CompletableFuture.runAsync(() -> traffic(client), threads))
              .toList();

      try (ServiceProcess first = ServiceProcess.start(home, store.url());
          Varve remote = first.client("default")) {
        serving.complete(remote.tenant("default"));
        await(() -> writes.get() > CLIENTS, clients);
        remote.tenant("default").catalog().ensure(AFTER, EnsureOptions.defaults().waiting(false));
        await(() -> catalog.describe("events").backfilledRows().orElse(ROWS) >= ROWS / 3, clients);
        serving = new CompletableFuture<>();
        first.kill();
      }
      OptionalLong reached = catalog.describe("events").backfilledRows();
      assertThat(reached).as("the kill came midway").isPresent();
      long writesAtKill = writes.get();

      try (ServiceProcess second = ServiceProcess.start(home, store.url());
          Varve remote = second.client("default")) {
        serving.complete(remote.tenant("default"));
        await(
            () ->
                writes.get() > writesAtKill + CLIENTS
                    && catalog.describe("events").backfilledRows().isEmpty(),
            clients);
        stopped = true;
        clients.forEach(CompletableFuture::join);
        check(remote.tenant("default"));
      }
      System.out.printf(
          "%,d rows on %s: killed at %,d; %,d acknowledged writes, %,d of them after the kill, which cut %d calls%n",
          ROWS,
          BACKEND,
          reached.getAsLong(),
          writes.get(),
          writes.get() - writesAtKill,
          interrupted.get());
    }
  }

  private void load(Tenant tenant) {
    tenant.catalog().ensure(BEFORE);
    Random random = new Random(1);
    IntStream.range(0, acknowledged.length())
        .forEach(id -> acknowledged.set(id, id % 11 == 10 ? ABSENT : random.nextInt(ROWS)));
    for (int start = 0; start < acknowledged.length(); start += LOADED_AT_ONCE) {
      tenant
          .table("events")
          .putAll(
              IntStream.range(start, Math.min(start + LOADED_AT_ONCE, acknowledged.length()))
                  .filter(id -> acknowledged.get(id) != ABSENT)
                  .mapToObj(id -> Row.of("id", id).with("score", acknowledged.get(id)))
                  .toList());
    }
  }

  /** Reads a row, and then inserts, changes or deletes it. */
  private void traffic(int client) {
    Random random = new Random(client);
    for (int round = 0; !stopped; round++) {
      int id = random.nextInt(acknowledged.length() / CLIENTS) * CLIENTS + client;
      int score = random.nextInt(5) == 0 ? ABSENT : random.nextInt(ROWS);
      WriteBatch write =
          score == ABSENT
              ? new WriteBatch().delete("events", id)
              : new WriteBatch().put("events", Row.of("id", id).with("score", score));
      String key = client + "-" + round;

      Optional<Row> found = acrossTheKill(tenant -> tenant.table("events").get(id));
      assertThat(found.map(row -> row.get("score")).orElse(ABSENT)).isEqualTo(acknowledged.get(id));
      acrossTheKill(tenant -> tenant.withIdempotencyKey(key).write(write));
      acknowledged.set(id, score);
      writes.incrementAndGet();
    }
  }

  /** A call may fail only if its service was killed, and is then made on the next. */
  private <T> T acrossTheKill(Function<Tenant, T> call) {
    CompletableFuture<Tenant> used = serving;
    try {
      return call.apply(used.join());
    } catch (VarveException failure) {
      if (used == serving) {
        throw failure;
      }
      interrupted.incrementAndGet();
      return call.apply(serving.join());
    }
  }

  private static void await(BooleanSupplier condition, List<CompletableFuture<Void>> clients) {
    while (!condition.getAsBoolean()) {
      clients.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
      Time.system().pause(Duration.ofMillis(5));
    }
  }

  private void check(Tenant tenant) {
    Table<Row> events = tenant.table("events");
    long[] expected =
        IntStream.range(0, acknowledged.length())
            .filter(id -> acknowledged.get(id) != ABSENT)
            .mapToLong(id -> pair(acknowledged.get(id), id))
            .toArray();
    Query byIndex = Query.where(Filter.gte("score", 0)).orderBy("score");

    assertThat(Arrays.mismatch(pairs(events, Query.all()), expected))
        .as("where the scan differs")
        .isEqualTo(-1);
    assertThat(events.explain(byIndex.limit(1)).plan()).contains("by_score");
    assertThat(Arrays.mismatch(pairs(events, byIndex), LongStream.of(expected).sorted().toArray()))
        .as("where the index differs")
        .isEqualTo(-1);
    assertThat(tenant.catalog().describe("events").fingerprint()).isEqualTo(AFTER.fingerprint());
    assertThat(tenant.ledger().verify().problem()).isNull();
  }

  private static long[] pairs(Table<Row> events, Query query) {
    return events
        .query(query)
        .filter(row -> "new".equals(row.get("state")))
        .mapToLong(row -> pair(row.get("score", Integer.class), row.get("id", Integer.class)))
        .toArray();
  }

  private static long pair(int score, int id) {
    return (long) score << Integer.SIZE | id;
  }
}
