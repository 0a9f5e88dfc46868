package dev.varve.app.server.auth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.app.server.http.HttpService;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.testing.TestHttpClient.Reply;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.records.Row;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every HTTP route, with every wrong kind of token and with the right one. The walk follows {@code
 * /openapi.yaml}, and holds each response to it.
 */
@ExtendWith(RefusalLogSilencer.class)
class HttpAuthorizationTest {
  private static InProcessHttpService service;
  private static List<OpenApiOperation> operations;

  @BeforeAll
  static void serve(@TempDir Path home) throws IOException {
    service = new InProcessHttpService(home, null);
    operations = OpenApiOperation.all(service.with(null).get("/openapi.yaml").body());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  /** The rollout routes need a rollout, which must not change the tenants of other cases. */
  @BeforeEach
  void pauseARollout() {
    Fleet fleet = service.varve.fleet();
    TableSchema clients =
        TableSchema.builder("clients").column("id", ColumnType.TEXT).primaryKey("id").build();
    SteppedFleet.of(fleet).firstStep(clients, RolloutOptions.defaults(), true);
    fleet.pauseRollout("clients");
  }

  static List<OpenApiOperation> all() {
    return operations;
  }

  static Stream<OpenApiOperation> guarded() {
    return operations.stream().filter(operation -> !operation.isOpen());
  }

  private static TestHttpClient client(String tenant, Set<Scope> scopes) {
    return service.with(
        service.token(scopes.stream().anyMatch(Scope::isAdmin) ? null : tenant, scopes));
  }

  private static TestHttpClient allowedClient(OpenApiOperation operation, Tenant tenant) {
    Set<Scope> scopes = new HashSet<>(operation.scopes());
    scopes.addAll(operation.flags().values());
    return operation.isOpen() ? service.with(null) : client(tenant.name(), scopes);
  }

  @Test
  void noRouteIsMissingAndOnlyTheseAreOpen() {
    assertThat(operations)
        .map(OpenApiOperation::toString)
        .containsExactlyInAnyOrderElementsOf(
            service.server.context().getBean(HttpService.class).routes());
    assertThat(operations)
        .filteredOn(OpenApiOperation::isOpen)
        .map(OpenApiOperation::path)
        .containsOnly(
            "/",
            "/console/{file}",
            "/openapi.yaml",
            "/health",
            "/health/liveness",
            "/health/readiness");
  }

  @ParameterizedTest
  @MethodSource("all")
  void itsOwnScopesAreEnough(OpenApiOperation operation) throws IOException {
    Tenant tenant = PopulatedTenants.tenant(service.varve);
    if (operation.path().endsWith("/distrust")) {
      tenant.rules().trust(operation.bodyExample().get("public_key_pem").asText());
    }
    TestHttpClient client = allowedClient(operation, tenant);

    Reply reply = operation.send(client, tenant.name());

    assertThat(reply.status()).as("%s: %s", operation, reply.body()).isBetween(200, 204);
    if (operation.scopes().stream().anyMatch(Scope::isAdmin)) {
      assertThat(reply.body()).doesNotContain(PopulatedTenants.SECRET);
    }
    if (!operation.parameters().isEmpty()) {
      // The refusal of an unknown parameter lists those that the route takes.
      String detail =
          (String) operation.send(client, tenant.name(), "zzzzzzzzz=1").json().get("detail");
      // A key in the path has a parameter of the same name, which is refused beside it.
      Set<String> taken = new HashSet<>(operation.parameters());
      if (operation.path().endsWith("{key}")) {
        taken.add("key");
      }
      assertThat(detail.replaceFirst(".*Use one of (.*)\\.", "$1").split(", ", -1))
          .as("%s", operation)
          .containsExactlyInAnyOrderElementsOf(taken);
    }
  }

  @ParameterizedTest
  @MethodSource("guarded")
  void noOtherTokenReadsOrChangesATenant(OpenApiOperation operation) throws IOException {
    Tenant victim = PopulatedTenants.tenant(service.varve);
    String name = victim.name();
    long entries = victim.ledger().size();
    long adminEntries = service.varve.adminLedger().size();
    boolean admin = operation.scopes().stream().anyMatch(Scope::isAdmin);

    assertStatus(401, operation, service.with(null), name);
    assertStatus(401, operation, client("nobody", Scope.all(false)), name);
    for (Scope needed : operation.scopes()) {
      assertStatus(403, operation, client(name, PopulatedTenants.allBut(needed)), name);
      assertStatus(403, operation, client(name, Scope.all(!admin)), name);
    }
    for (var flag : operation.flags().entrySet()) {
      assertStatus(
          403,
          operation,
          client(name, PopulatedTenants.allBut(flag.getValue())),
          name,
          flag.getKey() + "=true");
    }
    assertThat(service.varve.adminLedger().size()).isEqualTo(adminEntries);

    TestHttpClient stranger = service.newTenant("beside-" + name);
    Reply reply = operation.send(stranger, name);
    assertThat(reply.body()).as("%s", operation).doesNotContain(PopulatedTenants.SECRET);
    if (admin) {
      assertThat(reply.json().get("detail"))
          .isEqualTo(operation.send(stranger, "nobody").json().get("detail"));
    }
    assertThat(victim.ledger().size()).as("%s", operation).isEqualTo(entries);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aFalseConditionIsHonouredOrRefused(OpenApiOperation operation) throws IOException {
    Tenant tenant = PopulatedTenants.tenant(service.varve);
    // The row that the examples put exists, so that If-None-Match: * is false for it.
    tenant.table("clients").put(Row.of("id", "c-2"));
    TestHttpClient client = allowedClient(operation, tenant);
    long entries = tenant.ledger().size();
    long adminEntries = service.varve.adminLedger().size();
    boolean read = operation.method().equals("GET");
    boolean described = operation.node().path("parameters").toString().contains("if_match");
    int unmet = read || described ? 409 : 400;

    for (String tag : List.of("\"0000\"", "\"*\"", "\"a,*,b\"", "")) {
      assertStatus(unmet, operation, client.with("If-Match", tag), tenant.name());
    }
    assertStatus(read ? 304 : unmet, operation, client.with("If-None-Match", "*"), tenant.name());
    String longAgo = "Sat, 01 Jan 2000 00:00:00 GMT";
    assertStatus(
        read ? 200 : 400, operation, client.with("If-Unmodified-Since", longAgo), tenant.name());

    assertThat(tenant.ledger().size()).isEqualTo(entries);
    assertThat(service.varve.adminLedger().size()).isEqualTo(adminEntries);
  }

  static Stream<OpenApiOperation> reads() {
    return operations.stream().filter(operation -> operation.method().equals("GET"));
  }

  @ParameterizedTest
  @MethodSource("reads")
  void aTrueConditionDoesNotStopARead(OpenApiOperation operation) throws IOException {
    String tenant = PopulatedTenants.tenant(service.varve).name();
    TestHttpClient client =
        client(tenant, operation.scopes())
            .with("If-Match", "*")
            .with("If-None-Match", "\"0000\"")
            .with("If-Modified-Since", "Fri, 01 Jan 2100 00:00:00 GMT");
    assertStatus(200, operation, client, tenant);
  }

  @ParameterizedTest
  @MethodSource("guarded")
  void aPageOfAnotherSiteGetsNothingWithoutAToken(OpenApiOperation operation) throws IOException {
    Reply reply =
        operation.send(service.with(null).with("Origin", "https://other.example"), "default");
    assertThat(reply.status()).isEqualTo(401);
    assertThat(reply.header("Access-Control-Allow-Origin")).isNull();
  }

  private static void assertStatus(
      int status,
      OpenApiOperation operation,
      TestHttpClient client,
      String tenant,
      String... parameters)
      throws IOException {
    Reply reply = operation.send(client, tenant, parameters);
    assertThat(reply.status()).as("%s: %s", operation, reply.body()).isEqualTo(status);
  }

  @Test
  void aDeletedTenantsTokensStayDeadWhenItsNameIsUsedAgain() {
    TestHttpClient old = service.newTenant("reused");
    assertThat(old.get("/v1/tables").status()).isEqualTo(200);

    assertThat(service.admin().send("DELETE", "/v1/admin/tenants/reused", "").status())
        .isEqualTo(204);
    Reply gone = old.get("/v1/tables");
    TestHttpClient fresh = service.newTenant("reused");
    Reply replaced = old.get("/v1/tables");

    assertThat(List.of(gone.status(), replaced.status())).containsOnly(401);
    assertThat(replaced.json().get("detail")).isEqualTo(gone.json().get("detail"));
    assertThat(fresh.get("/v1/tables").status()).isEqualTo(200);
  }
}
