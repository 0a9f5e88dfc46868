package dev.varve.app.server.operations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.audit.ChangeFeed;
import dev.varve.audit.ChangePage;
import dev.varve.audit.RowChange;
import dev.varve.records.Row;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import io.micronaut.context.ApplicationContext;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The change feed's waits, over HTTP and gRPC. */
class WaitingReadersTest {
  private static final TableSchema PEOPLE =
      TableSchema.builder("people")
          .column("id", ColumnType.TEXT)
          .primaryKey("id")
          .audit(AuditLevel.VERSIONS)
          .build();

  private final ExecutorService callers = Executors.newCachedThreadPool();

  @AfterEach
  void stopCallers() {
    callers.shutdownNow();
  }

  /** Returns when the pool has gained a thread for each of this many readers. */
  private static void awaitReaders(ApplicationContext beans, int idle, int readers)
      throws InterruptedException {
    while (beans.getBean(RequestWorkerPool.class).getCorePoolSize() != idle + readers) {
      Thread.sleep(10);
    }
  }

  @Test
  @Timeout(120)
  void readersOverHttpWaitForAWriteAndOneTenantHasOnlySoMany(@TempDir Path home) throws Exception {
    try (InProcessHttpService service = new InProcessHttpService(home, null)) {
      TestHttpClient client = service.newTenant("acme");
      service.varve.tenant("acme").catalog().ensure(PEOPLE);
      int idle = service.server.context().getBean(RequestWorkerPool.class).getCorePoolSize();
      List<Future<TestHttpClient.Reply>> waiting =
          IntStream.range(0, 64)
              .mapToObj(i -> callers.submit(() -> client.get("/v1/changes?from=3&wait=30")))
              .toList();
      awaitReaders(service.server.context(), idle, 64);

      assertThat(client.get("/v1/changes?from=3&wait=30").status()).isEqualTo(429);
      assertThat(client.get("/v1/changes?from=3").json()).containsEntry("items", List.of());
      assertThat(client.send("POST", "/v1/tables/people/records", "{\"id\":\"ann\"}").status())
          .isEqualTo(200);
      for (Future<TestHttpClient.Reply> reply : waiting) {
        assertThat(reply.get().each("type")).containsExactly("insert");
      }
      awaitReaders(service.server.context(), idle, 0);
    }
  }

  @Test
  @Timeout(120)
  void aReaderOverGrpcWaitsForAWriteButNotForAServerThatStops(@TempDir Path home) throws Exception {
    try (GrpcServer server = GrpcServer.inMemory(home)) {
      Tenant tenant = server.client().tenant("default");
      tenant.catalog().ensure(PEOPLE);
      int idle = server.beans().getBean(RequestWorkerPool.class).getCorePoolSize();
      Future<ChangePage> first =
          callers.submit(() -> tenant.changes().page(3, ChangeFeed.MAX_WAIT));
      awaitReaders(server.beans(), idle, 1);
      tenant.table("people").put(Row.of("id", "ann"));
      assertThat(first.get().items()).map(RowChange::row).containsExactly(Row.of("id", "ann"));

      Future<ChangePage> second =
          callers.submit(() -> tenant.changes().page(4, ChangeFeed.MAX_WAIT));
      awaitReaders(server.beans(), idle, 1);
      server.beans().getBean(WaitingReaders.class).stop();
      assertThat(second.get(10, TimeUnit.SECONDS).next()).isEqualTo(4);
    }
  }
}
