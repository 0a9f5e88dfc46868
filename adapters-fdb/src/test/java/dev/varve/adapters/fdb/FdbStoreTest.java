package dev.varve.adapters.fdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.testservers.FdbServer;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What is particular to FoundationDB. The conformance suite holds it to the port's contract. */
@Timeout(120)
class FdbStoreTest {
  private static final Key ROW = Key.of(Partition.SYSTEM, Space.STATE, new byte[] {1});

  @TempDir Path folder;

  private static Store open(String text) {
    StoreUrl url = StoreUrl.parse(text);
    return StoreProvider.find(url).orElseThrow().open(url);
  }

  /** Prints why a URL cannot be opened, twice, since a class that failed to load fails anew. */
  public static void main(String[] args) {
    for (int i = 0; i < 2; i++) {
      try {
        open(args[0]).close();
      } catch (StoreException.Unavailable e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private String clusterFile(String content) throws IOException {
    return "fdb:" + Files.writeString(folder.resolve("fdb.cluster"), content);
  }

  @Test
  void namesAMissingNativeLibrary() throws IOException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-DFDB_LIBRARY_PATH_FDB_JAVA=" + folder.resolve("absent.so"),
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                clusterFile("a:b@127.0.0.1:" + ScratchResources.refusingPort()))
            .start();
    try (var output = child.inputReader(UTF_8)) {
      assertThat(output.lines().toList())
          .hasSize(2)
          .allMatch(line -> line.contains("libfdb_c cannot be loaded"));
    }
  }

  @Test
  void namesAMissingClusterFile() {
    assertThatThrownBy(() -> open("fdb:" + folder.resolve("absent")))
        .isInstanceOf(StoreException.Unavailable.class)
        .hasMessageContaining("absent: there is no cluster file");
  }

  @Test
  void namesAFileThatIsNotAClusterFile() {
    FdbServer.assumeClientLibrary();
    assertThatThrownBy(() -> open(clusterFile("Dear diary\n")))
        .isInstanceOf(StoreException.Unavailable.class)
        .hasMessageContaining("that is not a cluster file");
  }

  @Test
  void reportsAClusterThatIsDownAndCarriesOnWhenItIsBack() throws IOException {
    try (FdbServer server = FdbServer.local();
        Store store = open(server.url())) {
      put(store, 7, () -> {});
      assertThatThrownBy(() -> put(store, 8, server::stop))
          .isInstanceOf(StoreException.OutcomeUnknown.class);
      assertThatThrownBy(() -> open(server.url()))
          .isInstanceOf(StoreException.Unavailable.class)
          .hasMessageContaining("the cluster does not answer");

      server.start();
      server.cli("get anything");
      assertThat(store.getAll(List.of(ROW))).containsExactly(new byte[] {7});
    }
  }

  @Test
  void destroyingIsTriedAgainOnlyWhenItIsKnownNotToHaveCommitted() {
    Iterator<StoreException> faults =
        List.<StoreException>of(
                new StoreException.TooOld("old", null),
                new StoreException.Conflict("busy", null),
                new StoreException.OutcomeUnknown("lost", null))
            .iterator();
    assertThatThrownBy(
            () ->
                FdbStore.retryTransientFailures(
                    () -> {
                      throw faults.next();
                    }))
        .hasMessage("lost");
    assertThatThrownBy(
            () ->
                FdbStore.retryTransientFailures(
                    () -> {
                      throw new StoreException.TooOld("always", null);
                    }))
        .hasMessage("always");
  }

  private static void put(Store store, int value, Runnable beforeCommit) {
    store.write(
        Set.of(Partition.SYSTEM),
        tx -> {
          // After a read, nothing but the commit still needs the server.
          tx.get(ROW);
          tx.put(ROW, new byte[] {(byte) value});
          beforeCommit.run();
          return true;
        });
  }
}
