package dev.varve.adapters.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.adapters.postgres.internal.inspect.PostgresEngine;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.testservers.PostgresPair;
import dev.varve.testservers.PostgresServer;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresFailoverTest extends PostgresTestBase {
  private static final byte[] VALUE = {7};

  private static PostgresPair pair;

  @BeforeAll
  static void start() {
    pair = PostgresPair.asynchronous(ScratchResources.root());
  }

  @AfterAll
  static void stop() {
    pair.close();
  }

  private static String url(int firstPort, int secondPort) {
    return "postgresql://postgres@127.0.0.1:%s,127.0.0.1:%s/postgres"
        .formatted(firstPort, secondPort);
  }

  private static byte[] readInAWrite(Store store) {
    return store.write(Set.of(ACME), tx -> tx.get(ROW));
  }

  @Test
  void writesFollowThePrimaryThroughASwitchoverAndBack() {
    try (Store store = open(pair.url())) {
      for (byte round = 0; round < 2; round++) {
        byte[] value = {round};
        pair.awaitReplay();
        pair.primary().stop();
        pair.promote();
        pair.rejoin();

        retryConflicts(() -> put(store, ROW, value));
        assertThat(pair.primary().sql("SELECT get_byte(v, 0) FROM " + prefix + "_state"))
            .isEqualTo(String.valueOf(round));
      }
    }
  }

  @Test
  void aWriteOnAHostThatTurnedReadOnlyIsAConflictAndThePoolMovesOn() {
    try (Store writer = open(pair.url());
        Store reader = open(pair.url())) {
      put(writer, ROW, new byte[] {1});
      assertThat(reader.getAll(List.of(ROW))).containsExactly(new byte[] {1});
      pair.awaitReplay();
      pair.primary().configure("default_transaction_read_only", "on");
      pair.promote();

      assertThatThrownBy(() -> readInAWrite(writer)).isInstanceOf(StoreException.Conflict.class);
      put(writer, ROW, VALUE);

      // This read is how the reader learns that its host has changed.
      reader.getAll(List.of(ROW));
      assertThat(reader.getAll(List.of(ROW))).containsExactly(VALUE);
    } finally {
      pair.rejoin();
    }
  }

  @Test
  void aStandbyAloneServesReadsAndRefusesEvenAWriteThatChangesNothing() {
    try (Store primary = open(url(pair.standby().port(), pair.primary().port()))) {
      put(primary, ROW, VALUE);
    }
    pair.awaitReplay();
    for (String url : List.of(pair.standby().url(), pair.url() + "?target_session_attrs=standby")) {
      try (Store store = open(url)) {
        assertThatThrownBy(() -> readInAWrite(store))
            .isInstanceOf(StoreException.Unavailable.class)
            .hasMessageContaining("read-only");
        assertThat(store.getAll(List.of(ROW))).containsExactly(VALUE);
        assertThat(store.<byte[]>read(s -> s.get(ROW))).isEqualTo(VALUE);
        assertThat(store.<byte[]>readDurable(s -> s.get(ROW))).isEqualTo(VALUE);
      }
    }
  }

  @Test
  void aPrimaryThatWasSetReadOnlyRefusesWritesUntilItIsSetBack() {
    PostgresServer server = pair.primary();
    try (Store store = open(server.url())) {
      put(store, ROW, VALUE);
      server.configure("default_transaction_read_only", "on");
      try {
        assertThatThrownBy(() -> readInAWrite(store))
            .isInstanceOf(StoreException.Unavailable.class)
            .hasMessageContaining("read-only");
      } finally {
        server.configure("default_transaction_read_only", "off");
      }
      assertThat(readInAWrite(store)).isEqualTo(VALUE);
    }
  }

  @Test
  void aSilentFirstHostLeavesTimeForTheSecond() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
        Store store = open(url(silent.getLocalPort(), pair.primary().port()) + "?loginTimeout=2")) {
      put(store, ROW, VALUE);
      assertThat(store.getAll(List.of(ROW))).containsExactly(VALUE);
    }
  }

  @Test
  void withNoPrimaryAStoreSaysWhatEachHostIsAndAnInspectionReadsTheStandby() {
    String url = url(ScratchResources.refusingPort(), pair.standby().port());
    assertThatThrownBy(() -> open(url))
        .isInstanceOf(StoreException.Unavailable.class)
        .hasMessageContainingAll("refused", pair.standby().port() + " (not a primary)");
    try (SqlDatabase database = new PostgresEngine().open(url, Access.READ)) {
      assertThat(database.query("SELECT pg_is_in_recovery()")).containsExactly(List.of(true));
    }
  }
}
