package example.identity;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.Tenant;
import dev.varve.schema.ColumnType;
import io.micronaut.context.annotation.Property;
import io.micronaut.runtime.server.EmbeddedServer;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The whole service over HTTP, on Varve's in-memory store. */
@MicronautTest
@Property(name = "varve.url", value = "memory:")
@Property(name = "micronaut.server.port", value = "-1")
@Property(name = "identity.hash-rounds", value = "1")
class IdentityServiceTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String ADA = credentials("ada");

  @Inject EmbeddedServer server;
  @Inject Tenant tenant;
  @Inject SessionService sessions;
  @Inject TestClock clock;

  @BeforeEach
  void emptyTheTables() {
    tenant.catalog().list().forEach(table -> tenant.table(table.name()).deleteAll());
  }

  @Test
  void anEmailIsRegisteredOnce() throws IOException {
    assertFalse(json(call("POST", "/users", "", ADA)).has("password"));
    assertEquals(409, status("POST", "/users", "", credentials("ADA")));
    assertEquals(400, status("POST", "/users", "", "{'email': 'bob@example.com'}"));
    assertEquals(401, status("POST", "/sessions", "", ADA.replace("secret", "a wrong")));
  }

  @Test
  void everyConcurrentSignInIsCounted() throws IOException {
    String token = signUp("ada");
    List<Integer> statuses =
        statuses(Stream.generate(() -> call("POST", "/sessions", "", ADA)).limit(20));

    JsonNode account = json(call("GET", "/me", token, ""));
    assertEquals(Collections.nCopies(20, 201), statuses);
    assertEquals(21, account.at("/user/signIns").asInt());
    assertEquals(21, account.at("/sessions").asInt());
    assertEquals(clock.instant().toString(), account.at("/user/lastSignInAt").asText());
  }

  @Test
  void aSessionExpiresAndIsThenDeleted() throws IOException {
    String early = signUp("ada");
    clock.advance(Duration.ofHours(1));
    String late = json(call("POST", "/sessions", "", ADA)).get("token").asText();
    clock.advance(SessionService.LIFETIME.minusHours(1));

    assertEquals(401, status("GET", "/me", early, ""));
    assertEquals(1, json(call("GET", "/me", late, "")).at("/sessions").asInt());
    assertEquals(1, sessions.deleteExpired());
    assertEquals(204, status("DELETE", "/me/session", late, ""));
    assertEquals(401, status("GET", "/me", late, ""));
  }

  @Test
  void lockingAUserEndsOnlyThatUsersSessions() throws IOException {
    String ada = signUp("ada");
    String bob = signUp("bob");
    String id = json(call("GET", "/me", ada, "")).at("/user/id").asText();

    assertEquals(
        "LOCKED", json(call("POST", "/users/" + id + "/lock", "", "")).get("status").asText());
    assertEquals(401, status("GET", "/me", ada, ""));
    assertEquals(401, status("POST", "/sessions", "", ADA));
    assertEquals(200, status("GET", "/me", bob, ""));
  }

  @Test
  void usersWhoRaceForSeatsGetNoMoreThanThereAre() throws IOException {
    json(call("POST", "/clients", "", client("wiki")));
    List<String> tokens = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      tokens.add(signUp("user" + i));
    }
    String grant = "{'scopes': ['EMAIL']}";
    List<Integer> statuses =
        statuses(tokens.stream().map(token -> call("PUT", "/me/grants/wiki", token, grant)));

    assertEquals(
        List.of(204, 204, 409, 409, 409, 409, 409, 409), statuses.stream().sorted().toList());
    String winner = tokens.get(statuses.indexOf(204));
    assertEquals("wiki", json(call("GET", "/me/grants", winner, "")).at("/0/client/id").asText());
    assertEquals(400, status("PUT", "/me/grants/wiki", winner, "{'scopes': ['OFFLINE']}"));
    assertEquals(204, status("DELETE", "/me/grants/wiki", winner, ""));
    assertEquals(204, status("PUT", "/me/grants/wiki", tokens.get(statuses.indexOf(409)), grant));
  }

  @Test
  void clientsAreListedAPageAtATime() throws IOException {
    statuses(IntStream.range(10, 35).mapToObj(n -> call("POST", "/clients", "", client("c" + n))));

    JsonNode first = json(call("GET", "/clients", "", ""));
    JsonNode last = json(call("GET", "/clients?cursor=" + first.get("cursor").asText(), "", ""));
    assertEquals(
        new ObjectMapper().readTree(client("c10").replace('\'', '"')), first.at("/items/0"));
    assertEquals(List.of(20, 5), List.of(first.get("items").size(), last.get("items").size()));
    assertTrue(last.get("cursor").isNull());
    assertEquals(409, status("POST", "/clients", "", client("c10")));
    assertEquals(400, status("POST", "/clients", "", "{'id': 'no-homepage'}"));
  }

  @Test
  void thisReleaseWorksBesideOneThatHasAddedAColumn() throws IOException {
    tenant
        .catalog()
        .ensure(User.SCHEMA.toBuilder().version(2).column("locale", ColumnType.TEXT).build());
    tenant.catalog().ensure(User.SCHEMA);

    assertEquals(200, status("GET", "/me", signUp("ada"), ""));
    assertTrue(tenant.catalog().describe(User.TABLE).schema().column("locale").isPresent());
  }

  private static String credentials(String name) {
    return "{'email': '" + name + "@example.com', 'password': 'secret words'}";
  }

  private static String client(String id) {
    return "{'id': '%s', 'homepage': 'https://example.com', 'scopes': ['EMAIL'], 'seats': 2, 'settings': {'a': [1]}}"
        .formatted(id);
  }

  private String signUp(String name) throws IOException {
    json(call("POST", "/users", "", credentials(name)));
    return json(call("POST", "/sessions", "", credentials(name))).get("token").asText();
  }

  private CompletableFuture<HttpResponse<String>> call(
      String method, String path, String token, String body) {
    return HTTP.sendAsync(
        HttpRequest.newBuilder(server.getURI().resolve(path))
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
            .headers("Content-Type", "application/json", "Authorization", "Bearer " + token)
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private int status(String method, String path, String token, String body) {
    return call(method, path, token, body).join().statusCode();
  }

  /** Starts every call before it waits for any. */
  private static List<Integer> statuses(Stream<CompletableFuture<HttpResponse<String>>> calls) {
    return calls.toList().stream().map(call -> call.join().statusCode()).toList();
  }

  private static JsonNode json(CompletableFuture<HttpResponse<String>> call) throws IOException {
    assertTrue(call.join().statusCode() < 300, call.join().body());
    return new ObjectMapper().readTree(call.join().body());
  }
}
