package dev.varve.app.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.Varve;
import dev.varve.app.json.JsonMap;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.http.HttpService;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.HookedStore;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.catalog.EnsureOptions;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto.ListTablesRequest;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.store.StoreException;
import dev.varve.schema.TableSchema;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.logging.Handler;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a caller is told of a failure over HTTP and gRPC, and what the default log has. */
class FailureLogTest {
  private static final String PLACE = "db7.internal";

  private final HookedStore store = new HookedStore();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final Handler[] handlersBefore = Logger.getLogger("").getHandlers();
  private GrpcServer grpc;
  private HttpService http;

  @BeforeEach
  void serve(@TempDir Path home) {
    grpc = new GrpcServer(Varve.builder().open(store), home);
    http = grpc.beans().getBean(HttpService.class).start();
    ServiceLog.enable(log, true, false, false);
  }

  @AfterEach
  void stop() {
    ServiceLog.enable(OutputStream.nullOutputStream(), false, false, false);
    Stream.of(handlersBefore).forEach(Logger.getLogger("")::addHandler);
    http.close();
    grpc.close();
  }

  private List<Map<String, Object>> lines() {
    return log.toString(UTF_8).lines().map(InProcessCli::object).toList();
  }

  private List<String> logged(String... members) {
    return lines().stream()
        .map(line -> String.join(" ", Stream.of(members).map(name -> "" + line.get(name)).toList()))
        .toList();
  }

  private StatusRuntimeException listOverGrpc(String token) {
    return catchThrowableOfType(
        StatusRuntimeException.class,
        () ->
            CatalogGrpc.newBlockingStub(grpc.channel(token))
                .listTables(ListTablesRequest.getDefaultInstance()));
  }

  static Stream<StoreException> storeFailures() {
    String message = "Cannot use the database at " + PLACE + ".";
    return Stream.of(
        new StoreException.Unavailable(message, null),
        new StoreException.Corrupt(message, null),
        new StoreException.OutcomeUnknown(message, null));
  }

  @ParameterizedTest
  @MethodSource("storeFailures")
  void onlyTheLogSaysWhereTheStoreIs(StoreException failure) {
    TestHttpClient client = new TestHttpClient(http.url(), grpc.token("default"));
    store.readFailure = failure;

    TestHttpClient.Reply reply = client.get("/v1/tables");
    StatusRuntimeException refusal = listOverGrpc(client.token());
    List<String> probes = List.of(client.get("/health").body(), client.get("/health").body());

    assertThat(reply.status()).isEqualTo(failure instanceof StoreException.Unavailable ? 503 : 500);
    assertThat(reply.body() + refusal + StatusProto.fromThrowable(refusal)).doesNotContain(PLACE);
    assertThat(probes).containsOnly("{\"status\":\"DOWN\"}\n");
    assertThat(logged("protocol", "tenant"))
        .containsExactly("http default", "grpc default", "null null");
    assertThat(logged("message")).allMatch(message -> message.contains(PLACE));
  }

  @Test
  void oneTenantsFailureInAFleetChangeDoesNotSayWhereTheStoreIs() {
    Varve client = grpc.client();
    // The first commit records the change in the operators' ledger, before any tenant has it.
    store.afterNextCommit(() -> store.readFailure = new StoreException.Corrupt(PLACE, null));

    VarveException told =
        client
            .fleet()
            .ensurePage(TableSchema.parse(SampleSchemas.NOTES), EnsureOptions.defaults(), null)
            .items()
            .get(0)
            .failure()
            .orElseThrow();

    assertThat(told.code()).isEqualTo(ErrorCode.CORRUPT);
    assertThat(told).hasMessageNotContaining(PLACE);
    assertThat(logged("message")).singleElement().asString().contains("tenant default", PLACE);
  }

  @Test
  void anOutageKeepsItsOwnWordsUnlessTheyNameAFileOrAPort() {
    for (String place : List.of("/srv/varve/keys", "home\\keys", "10.0.0.7:5432", "[::1]:5432")) {
      VarveException failure =
          new VarveException(ErrorCode.UNAVAILABLE, "Cannot use " + place + ".")
              .with("retry_after", 1);
      VarveException told = FailureRedaction.forCaller(failure);

      assertThat(told).hasMessageNotContaining(place);
      assertThat(told.context()).isEqualTo(failure.context());
    }
    VarveException moved =
        new VarveException(ErrorCode.UNAVAILABLE, "Cannot write: tenant acme has moved.");
    assertThat(FailureRedaction.forCaller(moved)).isSameAs(moved);
  }

  @Test
  void aDeniedRequestIsLoggedWithItsTenant() {
    grpc.store().tenants().create("denied");
    TestHttpClient client =
        new TestHttpClient(http.url(), grpc.token("denied", Set.of(Scope.RECORDS_READ)));

    client.get("/v1/tables");
    client.get("/v1/admin/tenants");
    client.get("/v1/tables/none/records/a");
    listOverGrpc(client.token());

    assertThat(logged("protocol", "tenant", "actor", "code"))
        .containsExactly(
            "http denied tester permission_denied",
            "http denied tester permission_denied",
            "grpc denied tester permission_denied");
    assertThat(logged("message").get(0)).contains("catalog:read");
  }

  @Test
  void aRequestPastAQuotaIsLoggedWithItsTenantAndTheQuota() {
    Map.of("full", "max_tables", "hasty", "max_requests_per_second")
        .forEach(
            (tenant, quota) -> {
              grpc.store().tenants().create(tenant);
              grpc.store().tenants().set(tenant, Map.of(quota, "1"));
            });
    grpc.store()
        .tenant("full")
        .catalog()
        .ensure(TableSchema.parse(SampleSchemas.NOTES.replace("notes", "first")));
    TestHttpClient hasty = new TestHttpClient(http.url(), grpc.token("hasty"));

    new TestHttpClient(http.url(), grpc.token("full"))
        .send("PUT", "/v1/tables/notes", SampleSchemas.NOTES);
    VarveException refusal =
        catchThrowableOfType(
            VarveException.class,
            () ->
                grpc.client()
                    .tenant("full")
                    .catalog()
                    .ensure(TableSchema.parse(SampleSchemas.NOTES)));
    assertThat(refusal.code()).isEqualTo(ErrorCode.EXHAUSTED);
    assertThat(
            Stream.generate(() -> hasty.get("/v1/tables").status())
                .limit(100)
                .anyMatch(status -> status == 429))
        .isTrue();
    assertThat(
            Stream.generate(() -> listOverGrpc(hasty.token()))
                .limit(100)
                .anyMatch(thrown -> thrown != null))
        .isTrue();

    assertThat(logged("protocol", "tenant", "quota"))
        .containsExactly(
            "http full max_tables",
            "grpc full max_tables",
            "http hasty max_requests_per_second",
            "grpc hasty max_requests_per_second");
  }

  @Test
  void oneTenantsFloodOfRefusalsIsCountedAndHidesNoOthers() {
    RefusalLog refusals = new RefusalLog();
    VarveException denied = new VarveException(ErrorCode.PERMISSION_DENIED, "Cannot.");

    for (int i = 0; i < 100; i++) {
      refusals.write("loud", denied, new JsonMap(), i);
    }
    assertThat(refusals.write("quiet", denied, new JsonMap(), 100)).isTrue();
    refusals.write("loud", denied, new JsonMap(), TimeUnit.SECONDS.toNanos(1));

    assertThat(logged("lines_left_out")).hasSize(22).endsWith("null", "80");
  }
}
