package dev.varve.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.client.spi.BatchWire;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.WriteRowsRequest;
import dev.varve.client.v1.RecordsProto.WriteRowsResponse;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service as a real process. Override {@link #newStoreUrl} to run this on another backend. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ServiceProcessIT {
  private static final String RECORDS = "/v1/tables/notes/records";
  private static final List<String> TENANTS = List.of("a", "a-b", "ab");
  private static final int WRITERS = 32;

  @TempDir Path home;

  String newStoreUrl() {
    return "sqlite:" + home.resolve("varve.db");
  }

  @Test
  void twoProcessesSeeEachOthersChangesAtOnce() throws IOException {
    try (ServiceProcess service = ServiceProcess.start(home, newStoreUrl())) {
      InProcessCli cli = service.cli();
      cli.ok("tenant", "create", "acme");
      cli.env("VARVE_TENANT", "acme").input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
      TestHttpClient http = service.as("acme");
      assertThat(http.send("POST", RECORDS, "{\"id\": \"a\"}").status()).isEqualTo(200);
      cli.input(SampleSchemas.NOTES_WITH_STARS).ok("catalog", "ensure", "-");
      assertThat(http.send("POST", RECORDS, "{\"id\": \"a\", \"stars\": 5}").status())
          .isEqualTo(200);
      assertThat(cli.ok("record", "get", "--table", "notes", "a", "--json").each("stars"))
          .containsExactly("5");

      CompletableFuture<List<Integer>> overHttp =
          CompletableFuture.supplyAsync(
              () ->
                  IntStream.range(0, 60)
                      .mapToObj(
                          n -> http.send("POST", RECORDS, "{\"id\": \"h" + n + "\"}").status())
                      .toList());
      for (int n = 0; n < 15; n++) {
        cli.input("id\nc" + n).ok("record", "put", "--table", "notes", "-");
        assertThat(http.get(RECORDS + "/c" + n).status()).isEqualTo(200);
      }
      assertThat(overHttp.join()).containsOnly(200);
      assertThat(cli.ok("ledger", "verify", "--json").each("verified"))
          .containsExactly("" + (5 + 60 + 15));

      InProcessCli.Result second =
          cli.run("serve", "--port", "" + URI.create(service.url()).getPort());
      assertThat(second.status()).isEqualTo(3);
      assertThat(second.err()).contains("Cannot listen on 127.0.0.1", "--port");
    }
  }

  @Test
  void sigtermLetsRequestsInFlightFinish() throws IOException {
    try (ServiceProcess service = ServiceProcess.start(home, newStoreUrl())) {
      service.cli().input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
      int port = URI.create(service.url()).getPort();
      String body = "{\"id\": \"late\"}";
      URI grpc = URI.create(service.grpcUrl());
      ManagedChannel channel =
          Grpc.newChannelBuilder(grpc.getAuthority(), InsecureChannelCredentials.create()).build();
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        CompletableFuture<Status> ended = new CompletableFuture<>();
        ClientCall<WriteRowsRequest, ?> call =
            beginWrite(channel, service.as("default").token(), ended);
        BufferedReader reply =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        String head =
            "POST "
                + RECORDS
                + " HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: "
                + body.length()
                + "\r\nAuthorization: Bearer "
                + service.as("default").token()
                + "\r\n\r\n";
        socket.getOutputStream().write(head.getBytes(UTF_8));
        assertThat(reply.readLine()).contains("100 Continue");

        service.terminate();
        while (accepts(port) || accepts(grpc.getPort())) {
          Thread.onSpinWait();
        }
        socket.getOutputStream().write(body.getBytes(UTF_8));
        assertThat(reply.lines()).contains("HTTP/1.1 200 OK");
        call.sendMessage(
            BatchWire.write(new WriteBatch().put("notes", Row.of("id", "later")), List.of()));
        call.halfClose();
        assertThat(ended.join().getCode()).isEqualTo(Status.Code.OK);
      } finally {
        channel.shutdownNow();
      }
      assertThat(service.awaitExit()).isEqualTo(128 + 15);
      assertThat(service.log()).doesNotContain("Exception");
      service.cli().ok("record", "get", "--table", "notes", "late");
      service.cli().ok("record", "get", "--table", "notes", "later");
    }
  }

  /** A call whose headers the service has, and whose request it waits for. */
  private static ClientCall<WriteRowsRequest, ?> beginWrite(
      Channel channel, String token, CompletableFuture<Status> ended) {
    HealthGrpc.HealthBlockingStub health = HealthGrpc.newBlockingStub(channel);
    Runnable roundTrip =
        () -> assertThat(health.check(HealthCheckRequest.getDefaultInstance())).isNotNull();
    roundTrip.run();
    Metadata headers = new Metadata();
    headers.put(GrpcHeaders.AUTHORIZATION, "Bearer " + token);
    ClientCall<WriteRowsRequest, WriteRowsResponse> call =
        channel.newCall(RecordsGrpc.getWriteRowsMethod(), CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            ended.complete(status);
          }
        },
        headers);
    call.request(1);
    // A unary call's headers leave only with whatever the connection sends next.
    roundTrip.run();
    return call;
  }

  private static boolean accepts(int port) {
    try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return probe.isConnected();
    } catch (IOException refused) {
      return false;
    }
  }

  @Test
  void acknowledgedRowsSurviveKillNineEachInItsOwnTenant() throws Exception {
    String store = newStoreUrl();
    Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    ExecutorService pool = Executors.newFixedThreadPool(WRITERS);
    try (ServiceProcess service = ServiceProcess.start(home, store)) {
      List<TestHttpClient> clients = new ArrayList<>();
      for (String tenant : TENANTS) {
        service.cli().ok("tenant", "create", tenant);
        service.cli().input(SampleSchemas.NOTES).ok("catalog", "ensure", "-", "--tenant", tenant);
        clients.add(service.as(tenant));
      }
      CountDownLatch underWay = new CountDownLatch(WRITERS);
      List<Future<?>> writers = new ArrayList<>();
      for (int n = 0; n < WRITERS; n++) {
        TestHttpClient client = clients.get(n % TENANTS.size());
        String prefix = TENANTS.get(n % TENANTS.size()) + ":" + n + ":";
        writers.add(pool.submit(() -> writeUntilKilled(client, prefix, acknowledged, underWay)));
      }
      assertThat(underWay.await(3, TimeUnit.MINUTES)).isTrue();
      service.kill();
      for (Future<?> writer : writers) {
        writer.get();
      }
    } finally {
      pool.shutdownNow();
    }
    assertThat(acknowledged).hasSizeGreaterThanOrEqualTo(WRITERS * 20);

    InProcessCli cli = new InProcessCli(home).env("VARVE_STORE", store);
    Set<String> stored = new HashSet<>();
    for (String tenant : TENANTS) {
      List<String> ids =
          cli.ok("record", "query", "--table", "notes", "--tenant", tenant, "--json").each("id");
      assertThat(ids).allMatch(id -> id.startsWith(tenant + ":"));
      // One entry for the tenant, one for the table, and one for each row, acknowledged or not.
      assertThat(cli.ok("ledger", "verify", "--tenant", tenant, "--json").each("verified"))
          .containsExactly("" + (ids.size() + 2));
      stored.addAll(ids);
    }
    assertThat(acknowledged.stream().filter(id -> !stored.contains(id))).isEmpty();
  }

  private static void writeUntilKilled(
      TestHttpClient client, String prefix, Set<String> acknowledged, CountDownLatch underWay) {
    try {
      for (int n = 1; ; n++) {
        TestHttpClient.Reply reply =
            client.send("POST", RECORDS, "{\"id\": \"" + prefix + n + "\"}");
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        acknowledged.add(prefix + n);
        if (n == 20) {
          underWay.countDown();
        }
      }
    } catch (UncheckedIOException killed) {
      // This is how a writer ends.
    }
  }
}
