package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.*;

import dev.varve.Varve;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.HookedStore;
import dev.varve.catalog.Catalog;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto.GetFingerprintHistoryRequest;
import dev.varve.client.v1.CatalogProto.HistoryEntry;
import dev.varve.schema.TableSchema;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code Catalog.GetFingerprintHistory}, as a client of the {@code .proto} files sees it. */
class HistoryStreamTest {
  private static final int GENERATIONS = 1_030;

  static final HookedStore STORE = new HookedStore();
  static GrpcServer server;

  @BeforeAll
  static void serve(@TempDir Path home) {
    server = new GrpcServer(Varve.builder().open(STORE), home);
    Catalog catalog = server.store().tenant("default").catalog();
    List<TableSchema> schemas = List.of(withDefault("a"), withDefault("b"));
    IntStream.range(0, GENERATIONS).forEach(i -> catalog.ensure(schemas.get(i % 2)));
  }

  /** Large, so that a thousand snapshots pass any flow-control window. */
  private static TableSchema withDefault(String letter) {
    return TableSchema.parse(
        """
        {"name": "t", "primary_key": ["id"],
         "columns": [{"name": "id", "type": "text"}, {"name": "c", "type": "text", "default": "%s"}]}"""
            .formatted(letter.repeat(16_000)));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static GetFingerprintHistoryRequest.Builder request() {
    return GetFingerprintHistoryRequest.newBuilder().setTable("t");
  }

  private static List<HistoryEntry> stream(GetFingerprintHistoryRequest.Builder request) {
    List<HistoryEntry> entries = new ArrayList<>();
    CatalogGrpc.newBlockingStub(server.channel(server.token("default")))
        .getFingerprintHistory(request.build())
        .forEachRemaining(entries::add);
    return entries;
  }

  @Test
  void theLimitIs64UnlessGivenAndNeverPast1024() {
    assertThat(stream(request())).hasSize(64);
    assertThat(stream(request().setLimit(100))).hasSize(100);
    assertThat(stream(request().setLimit(5_000)))
        .extracting(HistoryEntry::getGeneration)
        .isEqualTo(LongStream.rangeClosed(1, 1_024).boxed().toList());
  }

  @Test
  void theCursorPagesBackwardsDownToTheLowerBound() {
    GetFingerprintHistoryRequest.Builder request =
        request().setDescending(true).setSinceGeneration(1_026).setLimit(3);
    List<HistoryEntry> first = stream(request);
    List<HistoryEntry> second = stream(request.setCursor(first.get(2).getCursor()));

    assertThat(first)
        .extracting(HistoryEntry::getGeneration)
        .containsExactly(1_030L, 1_029L, 1_028L);
    assertThat(second).extracting(HistoryEntry::getGeneration).containsExactly(1_027L, 1_026L);
    assertThat(second.get(1).getCursor()).isEmpty();
  }

  @Test
  void aReaderThatStallsHoldsBackOnlyItsOwnStream() {
    int start = STORE.reads.get();
    stream(request().setLimit(1_024).setWithSnapshot(true));
    int whole = STORE.reads.get() - start;

    CompletableFuture<HistoryEntry> first = new CompletableFuture<>();
    CompletableFuture<Status> end = new CompletableFuture<>();
    ClientCall<GetFingerprintHistoryRequest, HistoryEntry> call =
        server
            .channel(server.token("default"))
            .newCall(CatalogGrpc.getGetFingerprintHistoryMethod(), CallOptions.DEFAULT);
    start = STORE.reads.get();
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(HistoryEntry entry) {
            first.complete(entry);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status);
          }
        },
        new Metadata());
    call.sendMessage(request().setLimit(1_024).setWithSnapshot(true).build());
    call.halfClose();
    call.request(1);
    assertThat(first.join().getGeneration()).isEqualTo(1);

    // Two whole streams give the stalled one all the time that it could need.
    assertThat(stream(request().setLimit(1_024).setWithSnapshot(true))).hasSize(1_024);
    assertThat(stream(request().setLimit(1_024).setWithSnapshot(true))).hasSize(1_024);
    call.cancel("enough", null);

    assertThat(end.join().getCode()).isEqualTo(Status.Code.CANCELLED);
    assertThat(STORE.reads.get() - start - 2 * whole).isLessThan(whole / 2);
  }
}
