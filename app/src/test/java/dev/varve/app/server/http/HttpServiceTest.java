package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.app.json.JsonText;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.testing.TestHttpClient.Reply;
import dev.varve.app.testing.TestServers;
import dev.varve.error.spi.VarveLimits;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpServiceTest {
  private static final String RECORDS = "/v1/tables/notes/records";
  private static final AtomicInteger TENANTS = new AtomicInteger();
  private static Varve varve;
  private static LocalTokenIssuer tokens;
  private static VarveServer service;

  private String tenant;
  private TestHttpClient http;

  @BeforeAll
  static void serve(@TempDir Path home) {
    varve = Varve.open("memory:");
    tokens = LocalTokenIssuer.in(home, Clock.systemUTC());
    service = TestServers.http(varve, TestServers.authorizer(varve, tokens::verify));
  }

  @AfterAll
  static void stop() {
    service.close();
    varve.close();
  }

  @BeforeEach
  void declareNotesInANewTenant() {
    tenant = varve.tenants().create("t" + TENANTS.incrementAndGet()).name();
    http = client(tenant, null, EnumSet.allOf(Scope.class));
    assertThat(http.send("PUT", "/v1/tables/notes", SampleSchemas.NOTES).status()).isEqualTo(201);
  }

  private static TestHttpClient client(String tenant, String subject, Set<Scope> scopes) {
    return new TestHttpClient(
        service.httpUrl(), tokens.issue(new Caller(tenant, subject, scopes), Duration.ofHours(1)));
  }

  private static void assertProblem(Reply reply, int status, String code) {
    assertThat(reply.status()).as(reply.body()).isEqualTo(status);
    assertThat(reply.contentType()).isEqualTo("application/problem+json");
    assertThat(reply.json()).containsEntry("code", code);
    assertThat((String) reply.json().get("detail")).contains("Cannot ");
  }

  @Test
  void everyRouteNeedsATokenWithItsScope() {
    TestHttpClient stranger = new TestHttpClient(service.httpUrl(), null);
    TestHttpClient powerless = client(tenant, null, Set.of());
    for (String route :
        List.of(
            "GET /v1/tables",
            "GET /v1/tables/notes",
            "PUT /v1/tables/notes",
            "DELETE /v1/tables/notes",
            "GET /v1/tables/notes/history",
            "GET /v1/tables/notes/diff",
            "GET /v1/tables/notes/fingerprints/x",
            "POST " + RECORDS,
            "GET " + RECORDS + "/a",
            "DELETE " + RECORDS + "/a",
            "GET " + RECORDS + "?key=a",
            "POST /v1/tables/notes/query",
            "GET /v1/ledger",
            "POST /v1/ledger/verify")) {
      String[] parts = route.split(" ", 2);
      assertProblem(stranger.send(parts[0], parts[1], ""), 401, "unauthenticated");
      assertProblem(powerless.send(parts[0], parts[1], ""), 403, "permission_denied");
    }
    assertThat(stranger.get("/health").json()).containsEntry("status", "UP");
  }

  @Test
  void theTenantComesFromTheTokenAlone() {
    http.send("POST", RECORDS, "{\"id\": \"a\"}");
    TestHttpClient other = client("default", null, EnumSet.allOf(Scope.class));
    assertProblem(other.get(RECORDS + "/a"), 404, "not_found");
    assertProblem(other.get(RECORDS + "/a?tenant=" + tenant), 400, "invalid_argument");
    assertThat(http.get(RECORDS + "/a").status()).isEqualTo(200);
  }

  @Test
  void historyNamesTheTokensSubjectAndPages() {
    client(tenant, "deploy", Set.of(Scope.CATALOG_WRITE))
        .send("PUT", "/v1/tables/notes?note=a+b%3B", SampleSchemas.NOTES_WITH_STARS);
    Reply first =
        http.get(
            "/v1/tables/notes/history?since_generation=&page_size=1&cursor=&with_snapshot=true");
    assertThat(first.each("migrated_by")).containsExactly("token:tenant=" + tenant);
    assertThat(Base64.getDecoder().decode(first.each("snapshot").get(0)))
        .isEqualTo(TableSchema.parse(SampleSchemas.NOTES).snapshot());
    Reply second = http.get("/v1/tables/notes/history?cursor=" + first.json().get("cursor"));
    assertThat(second.each("migrated_by")).containsExactly("deploy");
    assertThat(second.each("note")).containsExactly("a b;");
    assertThat(second.json()).containsEntry("cursor", null);
    assertThat(http.get("/v1/tables/notes/diff").body()).contains("column_added");
    assertThat(http.get("/v1/tables/notes/fingerprints/" + first.each("fingerprint").get(0)).json())
        .containsEntry("status", "compatible");
    assertProblem(
        http.send("PUT", "/v1/tables/notes", SampleSchemas.NOTES), 409, "incompatible_schema");
    assertProblem(
        http.send("PUT", "/v1/tables/other", SampleSchemas.NOTES), 400, "invalid_argument");
    assertThat(http.get("/v1/ledger?from=2").each("event_type"))
        .containsExactly("TABLE_CREATED", "TABLE_CHANGED");
    assertThat(http.send("POST", "/v1/ledger/verify", "").json()).containsEntry("intact", true);
    assertThat(http.send("DELETE", "/v1/tables/notes", "").status()).isEqualTo(204);
    assertThat(http.get("/v1/tables").each("table")).isEmpty();
  }

  @Test
  void anyKeyCanBeNamed() {
    Map<String, String> paths =
        Map.of(
            "a/b",
            "/a%2Fb",
            "a+b;(c)",
            "/a+b;(c)",
            "é %2F?",
            "/%C3%A9%20%252F%3F",
            "x.json",
            "/x.json",
            "",
            "?key=",
            "..",
            "?key=..",
            "é".repeat(700),
            "/" + "%C3%A9".repeat(700));
    paths.forEach(
        (key, path) -> {
          assertThat(http.send("POST", RECORDS, "{\"id\": \"" + key + "\"}").status())
              .isEqualTo(200);
          assertThat(http.get(RECORDS + path).json()).containsEntry("id", key);
          assertThat(http.send("DELETE", RECORDS + path, "").status()).isEqualTo(204);
          assertProblem(http.send("DELETE", RECORDS + path, ""), 404, "not_found");
        });
    assertProblem(http.get(RECORDS + "/%FF"), 400, "invalid_argument");
    assertProblem(http.get(RECORDS), 400, "invalid_argument");
  }

  @Test
  void anyCharacterCanBeInATablesNameAndInAKey() {
    for (char character = ' '; character <= '~'; character++) {
      String name = "a" + character + "records";
      String escaped = "a%%%02xrecords".formatted((int) character);
      String table = "/v1/tables/" + escaped;
      TableSchema schema =
          TableSchema.builder(name).column("id", ColumnType.TEXT).primaryKey("id").build();

      assertThat(http.send("PUT", table, schema.toJson()).status()).as(name).isEqualTo(201);
      http.send("POST", table + "/records", JsonText.of(Map.of("id", name)));
      assertThat(http.get(table + "/records/" + escaped).json()).containsEntry("id", name);
      assertThat(http.get(table).json()).containsEntry("table", name);
      assertThat(http.send("DELETE", table, "").status()).as(name).isEqualTo(204);
    }
  }

  @Test
  void anUnescapedHashDoesNotCutThePathShort() throws IOException {
    String request =
        "DELETE /v1/tables/notes#2/records/a HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
            + "Authorization: Bearer %s\r\n\r\n".formatted(http.token());
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(service.httpUrl()).getPort())) {
      socket.getOutputStream().write(request.getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains(" 400 ", "%23");
    }
    assertThat(http.get("/v1/tables/notes").status()).isEqualTo(200);
  }

  @Test
  void numbersKeepEveryDigitUnderACompositeKey() {
    String table = "/v1/tables/a+(b)";
    http.send(
        "PUT",
        table,
        """
        {"name": "a+(b)", "primary_key": ["k", "n"], "columns": [{"name": "k", "type": "text"},
         {"name": "n", "type": "int64"}, {"name": "d", "type": "decimal(30,2)"}]}""");
    // This is the type that curl -d sends.
    http.send(
        "POST",
        table + "/records",
        BodyPublishers.ofString(
            "{\"k\": \"a&b\", \"n\": 9007199254740993, \"d\": 12345678901234567890.1}"),
        "application/x-www-form-urlencoded");
    String row = "{\"k\":\"a&b\",\"n\":\"9007199254740993\",\"d\":\"12345678901234567890.10\"}\n";
    assertThat(http.get(table + "/records/a&b/9007199254740993").body()).isEqualTo(row);
    assertThat(http.get(table + "/records?key=a%26b&key=9007199254740993").body()).isEqualTo(row);
  }

  @Test
  void anArrayIsAllOrNothingAndQueriesPage() {
    Reply refused = http.send("POST", RECORDS, "[{\"id\": \"z\"}, {\"id\": \"y\", \"body\": 7}]");
    assertProblem(refused, 400, "invalid_argument");
    assertThat(refused.body()).contains("\"row\":\"2\"", "\"column\":\"body\"");
    http.send("POST", RECORDS, "[{\"id\": \"b\"}, {\"id\": \"c\"}, {\"id\": \"a\"}]");
    Reply first = http.send("POST", "/v1/tables/notes/query", "{\"page_size\": 2}");
    assertThat(first.each("id")).containsExactly("a", "b");
    assertThat(
            http.send(
                    "POST",
                    "/v1/tables/notes/query",
                    "{\"cursor\": \"" + first.json().get("cursor") + "\"}")
                .each("id"))
        .containsExactly("c");
  }

  @Test
  void whatIsPastALimitIsRefusedByName() {
    String fits = "{\"id\": \"a\"}" + " ".repeat(VarveLimits.REQUEST_BYTES - 11);
    assertThat(http.send("POST", RECORDS, fits).status()).isEqualTo(200);
    byte[] over = (fits + " ").getBytes(UTF_8);
    Reply declared = http.send("POST", RECORDS, fits + " ");
    Reply chunked =
        http.send(
            "POST",
            RECORDS,
            BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(over)),
            "application/json");
    for (Reply reply : List.of(declared, chunked)) {
      assertProblem(reply, 413, "too_large");
      assertThat(reply.body()).contains("8 MiB");
    }
    assertProblem(http.send("POST", RECORDS, "[" + "{},".repeat(10_000) + "{}]"), 413, "too_large");
    assertProblem(http.send("POST", RECORDS, "{\"id\": " + "[".repeat(10_000)), 413, "too_large");
    assertProblem(http.get(RECORDS + "/" + "x".repeat(20_000)), 413, "too_large");
  }

  @Test
  void theFrameworksOwnErrorsAreProblemsToo() throws IOException {
    assertProblem(http.get("/nowhere"), 404, "not_found");
    assertProblem(http.send("PATCH", "/v1/tables/notes", "{}"), 405, "invalid_argument");
    assertProblem(http.send("POST", RECORDS, "{\"id\": "), 400, "invalid_argument");
    assertProblem(http.send("POST", RECORDS, ""), 400, "invalid_argument");
    for (String start :
        List.of("GET /v1/tables/%zz HTTP/1.1", "GET /v1/tables HTTP/1.1\r\nContent-Length: x")) {
      try (Socket socket =
          new Socket(InetAddress.getLoopbackAddress(), URI.create(service.httpUrl()).getPort())) {
        socket
            .getOutputStream()
            .write((start + "\r\nHost: localhost\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
            .contains(" 400 ", "application/problem+json", "\"code\":\"invalid_argument\"");
      }
    }
  }

  @Test
  void aMalformedAcceptLanguageIsIgnored() {
    TestHttpClient client = http.with("Accept-Language", ";;");

    assertThat(client.get("/health").status()).isEqualTo(200);
    assertThat(client.get("/v1/tables").status()).isEqualTo(200);
  }

  @Test
  void aFaultIsAProblemThatRevealsNothingAndAClosedStoreIsDown() {
    Varve closed = Varve.open("memory:");
    closed.close();
    RequestAuthorizer faulty =
        TestServers.authorizer(
            closed,
            token -> {
              throw new IllegalStateException("secret in " + Thread.currentThread());
            });
    try (VarveServer other = TestServers.http(closed, faulty)) {
      TestHttpClient client = new TestHttpClient(other.httpUrl(), "any");
      Reply fault = client.get("/v1/tables");
      assertProblem(fault, 500, "internal");
      assertThat(fault.body()).doesNotContain("secret");
      assertThat(client.get("/health").status()).isEqualTo(503);
      assertThat(client.get("/health/readiness").body()).isEqualTo("{\"status\":\"DOWN\"}\n");
      assertThat(client.send("HEAD", "/health", "").status()).isEqualTo(503);
      assertThat(client.get("/health/liveness").body()).isEqualTo("{\"status\":\"UP\"}\n");
      for (String path :
          List.of("/health/LIVENESS", "/health/other", "/beans", "/info", "/routes")) {
        assertProblem(client.get(path), 404, "not_found");
      }
    }
  }
}
