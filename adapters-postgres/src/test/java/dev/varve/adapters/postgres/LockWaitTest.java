package dev.varve.adapters.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LockWaitTest extends PostgresTestBase {
  private static final byte[] VALUE = {7};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT pg_advisory_xact_lock(PARTITION)",
        "SELECT pg_advisory_xact_lock(STORE)",
        "SELECT * FROM PREFIX_state FOR UPDATE",
        "LOCK PREFIX_state"
      })
  void aWriteThatFindsAnyLockBusyIsAConflict(String lock) throws SQLException {
    try (Store store = open(SERVER.url());
        Connection holder = SERVER.connect();
        Statement sql = holder.createStatement()) {
      put(store, ROW, new byte[] {1});
      sql.execute(
          "BEGIN; "
              + lock.replace("PARTITION", String.valueOf(partitionLock(ACME)))
                  .replace("STORE", String.valueOf(storeLock()))
                  .replace("PREFIX", prefix));

      assertThatThrownBy(() -> put(store, ROW, VALUE))
          .isInstanceOf(StoreException.Conflict.class)
          .hasMessageContaining("pg_locks");

      sql.execute("COMMIT");
      assertThat(store.getAll(List.of(ROW))).containsExactly(new byte[] {1});
      put(store, ROW, VALUE);
      assertThat(store.getAll(List.of(ROW))).containsExactly(VALUE);
    }
  }

  @Test
  void onlyHalfThePoolWaitsForLocks() throws SQLException {
    try (Store store = open(SERVER.url() + "?pool_size=4")) {
      fromOutside(
          """
          CREATE FUNCTION PREFIX_note() RETURNS trigger LANGUAGE plpgsql AS $$
          BEGIN NEW.v = convert_to(current_setting('lock_timeout'), 'UTF8'); RETURN NEW; END $$;
          CREATE TRIGGER note BEFORE INSERT ON PREFIX_state
          FOR EACH ROW EXECUTE FUNCTION PREFIX_note()""");
      List<Key> keys = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        keys.add(Key.of(new Partition("t" + i), Space.STATE, VALUE));
      }

      for (int round = 0; round < 2; round++) {
        writeAllAtOnce(store, keys);
        assertThat(store.getAll(keys))
            .map(value -> new String(value, UTF_8))
            .containsExactly("250ms", "250ms", "1ms", "1ms");
      }
    }
  }

  /** Each write starts while those before it are in flight. */
  private static void writeAllAtOnce(Store store, List<Key> keys) {
    if (!keys.isEmpty()) {
      store.write(
          Set.of(keys.get(0).partition()),
          tx -> {
            tx.put(keys.get(0), VALUE);
            writeAllAtOnce(store, keys.subList(1, keys.size()));
            return true;
          });
    }
  }

  @Test
  void theLocksAreThoseOfTheFirstRelease() {
    // FNV-1a of "dev.varve/varve" and of "dev.varve/varve/acme".
    assertThat(new AdvisoryLocks("varve").store()).isEqualTo(0xb4f9d5d232f0f33dL);
    assertThat(new AdvisoryLocks("varve").partition(ACME)).isEqualTo(0xdb9e02899127d708L);
  }
}
