package dev.varve.adapters.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreUrl;
import dev.varve.ports.store.Transaction;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class TwoProcessesTest {
  private static final Set<Partition> SYSTEM = Set.of(Partition.SYSTEM);
  private static final Key COUNT = Key.of(Partition.SYSTEM, Space.STATE, new byte[] {1});
  private static final Key STOP = Key.of(Partition.SYSTEM, Space.STATE, new byte[] {2});
  private static final int TURNS = 100;

  /** The other process: writes without a pause until told to stop, and prints how often. */
  public static void main(String[] args) throws IOException {
    System.out.println("ready");
    System.in.read();
    try (Store store = open(args[0])) {
      int writes = 0;
      while (store.write(SYSTEM, tx -> tx.get(STOP) == null && increment(tx) > 0)) {
        if (writes++ == 0) {
          System.out.println("writing");
        }
      }
      System.out.println(writes);
    }
  }

  @Test
  void createOneFileAtOnceAndTakeTurnsWithoutLosingAWrite(@TempDir Path folder) throws Exception {
    String file = folder.resolve("varve.db").toString();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process other =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), getClass().getName(), file)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (var lines = other.inputReader(UTF_8)) {
      assertThat(lines.readLine()).isEqualTo("ready");
      other.getOutputStream().close();
      try (Store store = open(file)) {
        assertThat(lines.readLine()).isEqualTo("writing");
        for (int i = 0; i < TURNS; i++) {
          store.write(SYSTEM, TwoProcessesTest::increment);
        }
        int total =
            store.write(
                SYSTEM,
                tx -> {
                  tx.put(STOP, new byte[0]);
                  return increment(tx);
                });
        assertThat(total).isEqualTo(Integer.parseInt(lines.readLine()) + TURNS + 1);
      }
    } finally {
      other.destroyForcibly().waitFor();
    }
  }

  private static Store open(String file) {
    return new SqliteStoreProvider().open(StoreUrl.parse("sqlite:" + file));
  }

  private static int increment(Transaction tx) {
    byte[] value = tx.get(COUNT);
    int next = value == null ? 1 : ByteBuffer.wrap(value).getInt() + 1;
    tx.put(COUNT, ByteBuffer.allocate(4).putInt(next).array());
    return next;
  }
}
