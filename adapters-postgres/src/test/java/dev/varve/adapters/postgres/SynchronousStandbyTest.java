package dev.varve.adapters.postgres;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.testservers.PgBouncer;
import dev.varve.testservers.PostgresPair;
import dev.varve.testservers.ScratchResources;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The standby is stopped in each test, and the server's defaults are as weak as they can be. */
class SynchronousStandbyTest extends PostgresTestBase {
  private static final byte[] VALUE = {7};
  private static final String WAITING = " FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

  private static PostgresPair pair;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private Store store;

  @BeforeAll
  static void start() {
    pair = PostgresPair.synchronous(ScratchResources.root());
    pair.primary()
        .sql(
            """
            CREATE ROLE ordinary LOGIN; GRANT CREATE ON SCHEMA public TO ordinary;
            ALTER ROLE ordinary SET synchronous_commit = local;
            ALTER ROLE ordinary SET client_min_messages = error""");
  }

  @AfterAll
  static void stop() {
    pair.close();
  }

  private static String url() {
    return pair.primary().url().replace("postgres@", "ordinary@");
  }

  @BeforeEach
  void stopTheStandby() {
    store = open(url());
    pair.standby().stop();
  }

  @AfterEach
  void startTheStandby() {
    store.close();
    threads.shutdown();
    if (!pair.standby().isRunning()) {
      pair.standby().start();
    }
    pair.primary().await("SELECT count(*) = 0" + WAITING);
  }

  private <T> CompletableFuture<T> waitingForTheStandby(Supplier<T> call) {
    CompletableFuture<T> result = CompletableFuture.supplyAsync(call, threads);
    pair.primary().await("SELECT count(*) = 1" + WAITING);
    return result;
  }

  private CompletableFuture<Boolean> waitingWrite(Store through) {
    return waitingForTheStandby(
        () -> {
          put(through, ROW, VALUE);
          return true;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "off"})
  void aWriteWaitsForTheStandbyWhateverTheDefault(String level) throws Exception {
    try (Store weak = open(url() + "?options=-c%20synchronous_commit=" + level)) {
      Future<Boolean> write = waitingWrite(weak);
      assertThat(write).isNotDone();
      pair.standby().start();
      assertThat(write.get(60, SECONDS)).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pg_cancel_backend", "pg_terminate_backend"})
  void aCommitWhoseWaitIsEndedIsUnknownAndADurableReadOfItWaits(String end) throws Exception {
    Future<Boolean> write = waitingWrite(store);
    pair.primary().sql("SELECT " + end + "(pid)" + WAITING);
    assertThatThrownBy(write::get).hasCauseInstanceOf(StoreException.OutcomeUnknown.class);
    assertThat(store.getAll(List.of(ROW))).containsExactly(VALUE);

    Future<byte[]> read = waitingForTheStandby(() -> store.readDurable(s -> s.get(ROW)));
    assertThat(read).isNotDone();
    pair.standby().start();
    assertThat(read.get(60, SECONDS)).isEqualTo(VALUE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pg_cancel_backend", "pg_terminate_backend"})
  void aDurableReadWhoseWaitIsEndedFailsAndIsNotUnknown(String end) {
    CompletableFuture<byte[]> read = waitingForTheStandby(() -> store.readDurable(s -> s.get(ROW)));
    pair.primary().sql("SELECT " + end + "(pid)" + WAITING);
    assertThatThrownBy(read::join)
        .cause()
        .isInstanceOfAny(StoreException.Conflict.class, StoreException.Unavailable.class);
  }

  @Test
  void aCommitThatWaitsLongForTheStandbyIsNotTakenForAFrozenOne() throws Exception {
    Future<Boolean> write = waitingWrite(store);
    String isOld = "SELECT bool_or(xact_start < now() - interval '11 seconds')" + WAITING;
    while (pair.primary().sql(isOld).equals("f")) {
      assertThatThrownBy(() -> put(store, ROW, new byte[0]))
          .isInstanceOf(StoreException.Conflict.class);
    }
    assertThat(write).isNotDone();
    pair.standby().start();
    assertThat(write.get(60, SECONDS)).isTrue();
  }

  @Test
  void aCommitThatAPoolerGivesUpOnIsUnknown() {
    try (PgBouncer pooler = PgBouncer.inFrontOf(pair.primary(), "query_timeout = 2");
        Store pooled = open(pooler.url())) {
      assertThatThrownBy(() -> put(pooled, ROW, VALUE))
          .isInstanceOf(StoreException.OutcomeUnknown.class);
      pair.standby().start();
      pair.primary().await("SELECT count(*) = 0" + WAITING);
      assertThat(pooled.getAll(List.of(ROW))).containsExactly(VALUE);
    }
  }
}
