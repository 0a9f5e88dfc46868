package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.GrpcServer;
import dev.varve.records.Row;
import dev.varve.records.Transaction;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Remote transactions reuse the schemas that they have fetched, and never act on a stale one. */
class RemoteSchemaCacheTest {
  private static final TableSchema FIRST =
      TableSchema.builder("notes")
          .column("id", ColumnType.TEXT)
          .column("body", ColumnType.TEXT)
          .primaryKey("id")
          .build();

  private record Note(String id, String body) {}

  private record StarredNote(String id, Integer stars2) {}

  private GrpcServer server;
  private Tenant remote;
  private TableSchema schema = FIRST;
  private int added;

  @BeforeEach
  void serve(@TempDir Path home) {
    server = GrpcServer.inMemory(home);
    server.store().tenant("default").catalog().ensure(FIRST);
    remote = server.client().tenant("default");
    remote.table("notes").put(Row.of("id", "a"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  /** Adds a column behind the client's back, and returns its name. */
  private String addColumn() {
    String name = "stars" + ++added;
    schema = schema.toBuilder().column(name, ColumnType.INT32).build();
    server.store().tenant("default").catalog().ensure(schema);
    return name;
  }

  private static Row read(Transaction transaction) {
    return transaction.table("notes").get("a").orElseThrow();
  }

  @Test
  void onlyTheFirstTransactionFetchesASchema() {
    AtomicInteger requests = new AtomicInteger();
    String token = server.token("default");
    // The client asks for the token once for each request.
    Function<String, String> counting =
        name -> {
          requests.incrementAndGet();
          return token;
        };
    try (Varve client = Varve.builder().tokens(counting).open(server.url())) {
      Consumer<Transaction> put = tx -> tx.table("notes", Note.class).put(new Note("b", "text"));
      client.tenant("default").inTransaction(put);
      requests.set(0);

      for (int i = 0; i < 10; i++) {
        client.tenant("default").inTransaction(put);
      }

      assertThat(requests).hasValue(10);
    }
  }

  @Test
  void aTransactionSeesAChangeThatAnotherClientHasMade() {
    remote.inTransaction(RemoteSchemaCacheTest::read);

    String written = addColumn();
    remote.inTransaction(tx -> tx.table("notes").put(Row.of("id", "a").with(written, 1)));

    String mapped = addColumn();
    remote.inTransaction(tx -> tx.table("notes", StarredNote.class).put(new StarredNote("a", 2)));
    assertThat(remote.fromTransaction(RemoteSchemaCacheTest::read).toMap())
        .containsEntry(written, 1)
        .containsEntry(mapped, 2);

    String read = addColumn();
    assertThat(remote.fromTransaction(RemoteSchemaCacheTest::read).toMap()).containsKey(read);

    String rolledBack = addColumn();
    Row seen =
        remote.fromTransaction(
            tx -> {
              Row row = read(tx);
              tx.rollback();
              return row;
            });
    assertThat(seen.toMap()).containsKey(rolledBack);

    String begun = addColumn();
    try (Transaction tx = remote.begin()) {
      assertThat(read(tx).toMap()).containsKey(begun);
    }

    server.store().tenant("default").catalog().drop("notes");
    assertThatThrownBy(() -> remote.inTransaction(RemoteSchemaCacheTest::read))
        .hasMessageContaining("it was dropped");
  }
}
