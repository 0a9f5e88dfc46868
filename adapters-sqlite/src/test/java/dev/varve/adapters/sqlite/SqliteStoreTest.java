package dev.varve.adapters.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.ValueBatch;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is particular to SQLite. The conformance suite holds the store to the port's contract. */
class SqliteStoreTest {
  private static final Partition ACME = new Partition("acme");
  private static final Key ROW = Key.of(ACME, Space.STATE, new byte[] {1});
  private static final Key ENTRY = Key.of(ACME, Space.LOG, new byte[] {1});

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("varve.db");
  }

  private static Store open(Object location) {
    StoreUrl url = StoreUrl.parse("sqlite:" + location);
    return StoreProvider.find(url).orElseThrow().open(url);
  }

  private static void write(Store store, Consumer<Transaction> work) {
    store.write(
        Set.of(ACME),
        tx -> {
          work.accept(tx);
          return true;
        });
  }

  private void fromOutside(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file());
        Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"new/folders/a.db", "a b#c%20d.db", "what?", "it's;a=b&c.db", "a?b/c.db"})
  void keepsItsDataInExactlyTheNamedFile(String name) {
    Path file = folder.resolve(name);
    try (Store store = open(file)) {
      write(store, tx -> tx.put(ROW, new byte[0]));
    }
    assertThat(file).isNotEmptyFile();
    try (Store store = open(file)) {
      assertThat(store.getAll(List.of(ROW, ENTRY))).containsExactly(new byte[0], null);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16le", "UTF-16be"})
  void looksUpTheSameTargetInAFileOfAnyEncoding(String encoding) throws SQLException {
    fromOutside("PRAGMA encoding = '" + encoding + "'; CREATE TABLE orders (id INTEGER)");
    Key targets = Key.of(ACME, Space.STATE, new byte[] {2});
    try (Store store = open(file())) {
      write(
          store,
          tx -> {
            tx.put(ROW, new byte[] {3});
            tx.put(targets, new byte[] {8});
            tx.put(Key.of(ACME, Space.STATE, new byte[] {2, 3}), new byte[] {9});
          });
      Lookup first = new Lookup(ROW, Range.all(ACME, Space.STATE), false, 1, targets);
      assertThat(store.lookUp(first).targets()).containsExactly(new byte[] {9});
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ":memory:", "a.db?prefx=b", "a.db?prefix=sqlite"})
  void refusesAUrlThatWouldNotDoWhatItSays(String location) {
    assertThatThrownBy(() -> open(location)).isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE varve_log SET v = x'00'",
        "DELETE FROM varve_log",
        "INSERT OR REPLACE INTO varve_log SELECT k, x'00' FROM varve_log"
      })
  void onlyExpireRemovesFromTheLog(String sql) {
    try (Store store = open(file())) {
      write(store, tx -> tx.expire(Range.all(ACME, Space.LOG)));
      write(store, tx -> tx.append(ENTRY, new byte[] {7}));
      assertThatThrownBy(() -> fromOutside(sql)).hasMessageContaining("varve_log is append-only");
      assertThatThrownBy(() -> write(store, tx -> tx.append(ENTRY, new byte[] {8})))
          .isInstanceOf(StoreException.LogKeyExists.class);
      assertThat(store.getAll(List.of(ENTRY))).containsExactly(new byte[] {7});
      write(store, tx -> tx.expire(Range.all(ACME, Space.LOG)));
      assertThat(store.getAll(List.of(ENTRY))).containsOnlyNulls();
    }
  }

  @Test
  void sharesAFileAndLeavesOtherTablesAlone() throws SQLException {
    fromOutside("CREATE TABLE Audit_Log (line TEXT)");
    open(file()).close();
    new SqliteStoreProvider().destroy(StoreUrl.parse("sqlite:" + file()));
    assertThatThrownBy(() -> fromOutside("DELETE FROM varve_state"))
        .hasMessageContaining("no such table");

    StoreUrl clash = StoreUrl.parse("sqlite:" + file() + "?prefix=audit");
    assertThatThrownBy(() -> new SqliteStoreProvider().open(clash))
        .hasMessageContaining("audit_log is not Varve's");
    assertThatThrownBy(() -> new SqliteStoreProvider().destroy(clash))
        .hasMessageContaining("audit_log is not Varve's");
    fromOutside("INSERT INTO audit_log VALUES ('still here')");
  }

  @Test
  void aDroppedLogIsNotQuietlyMadeAgain() throws SQLException {
    open(file()).close();
    fromOutside("DROP TABLE varve_log");
    assertThatThrownBy(() -> open(file()))
        .isInstanceOf(StoreException.Corrupt.class)
        .hasMessageContaining("varve_log is gone");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 500})
  void leavesAFileThatIsNotADatabaseUntouched(int length) throws IOException {
    Files.writeString(file(), "x".repeat(length));
    assertThatThrownBy(() -> open(file()))
        .isInstanceOf(StoreException.Corrupt.class)
        .hasMessageContaining("not a SQLite database");
    assertThat(file()).hasContent("x".repeat(length));
  }

  @Test
  void namesADamagedFile() throws IOException {
    open(file()).close();
    overwrite(4096, new byte[4096]);
    try (Store store = open(file())) {
      assertThatThrownBy(() -> store.getAll(List.of(ROW)))
          .isInstanceOf(StoreException.Corrupt.class)
          .hasMessageContaining(file() + ": the file is damaged");
    }
  }

  @Test
  void readsAReadOnlyFileAndSaysWhyItCannotWrite() throws IOException {
    try (Store store = open(file())) {
      write(store, tx -> tx.put(ROW, new byte[] {7}));
    }
    // Root ignores permissions, but a write version above 2 makes a file read-only for everyone.
    overwrite(18, new byte[] {3});
    try (Store store = open(file())) {
      assertThat(store.getAll(List.of(ROW))).containsExactly(new byte[] {7});
      assertThatThrownBy(() -> write(store, tx -> tx.delete(ROW)))
          .isInstanceOf(StoreException.Unavailable.class)
          .hasMessageContaining("read-only");
    }
  }

  @Test
  void aFullDiskFailsTheWholeWriteAndNotTheNext() {
    try (Store store = open(file())) {
      ((SqliteStore) store).pragma("max_page_count = 8");
      Consumer<Transaction> large =
          tx -> {
            tx.put(ROW, new byte[] {7});
            tx.append(ENTRY, new byte[90_000]);
          };
      assertThatThrownBy(() -> write(store, large))
          .isInstanceOf(StoreException.Unavailable.class)
          .hasMessageContaining("the disk is full");
      assertThat(store.getAll(List.of(ROW, ENTRY))).containsOnlyNulls();
      write(store, tx -> tx.put(ROW, new byte[] {8}));
      assertThat(store.getAll(List.of(ROW))).containsExactly(new byte[] {8});
    }
  }

  @Test
  void namesAPathThatCannotBeAFile() throws IOException {
    assertThatThrownBy(() -> open(folder)).hasMessageContaining("it is a folder");
    Files.writeString(file(), "");
    assertThatThrownBy(() -> open(file().resolve("a.db"))).hasMessageContaining("is not a folder");
  }

  private void overwrite(long offset, byte[] bytes) throws IOException {
    try (RandomAccessFile out = new RandomAccessFile(file().toFile(), "rw")) {
      out.seek(offset);
      out.write(bytes);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 00 ff fffe01fd 7f",
    "UTF-8, 01 02fffe01fd7f03 04",
    "UTF-8, 0102030405060708090a0b 02fffe01fd7f03",
    "UTF-16le, 00 d800 41"
  })
  void readsValuesThatAreHardToJoinInSql(String encoding, String hex) throws SQLException {
    fromOutside("PRAGMA encoding = '" + encoding + "'; CREATE TABLE own (x)");
    List<String> values = List.of(hex.split(" ", -1));
    try (Store store = open(file())) {
      for (String value : values) {
        byte[] bytes = HexFormat.of().parseHex(value);
        write(store, tx -> tx.put(Key.of(ACME, Space.STATE, bytes), bytes));
      }

      ValueBatch batch = store.read(view -> view.values(Range.all(ACME, Space.STATE), 100, 1_000));

      assertThat(batch.values().stream().map(HexFormat.of()::formatHex))
          .containsExactlyInAnyOrderElementsOf(values);
    }
  }
}
