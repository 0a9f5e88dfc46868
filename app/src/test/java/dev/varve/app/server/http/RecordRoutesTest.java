package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries, conditions, transactions, idempotency keys and pins over HTTP. */
class RecordRoutesTest {
  private static final String TABLE = "/v1/tables/notes";
  private static final String RECORDS = TABLE + "/records";
  private static final String TRANSACTIONS = "/v1/transactions";
  private static final AtomicInteger TENANTS = new AtomicInteger();

  static InProcessHttpService service;
  TestHttpClient http;
  String firstFingerprint;

  @BeforeAll
  static void serve(@TempDir Path home) {
    service = new InProcessHttpService(home, null);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @BeforeEach
  void declare() {
    http = service.newTenant("t" + TENANTS.incrementAndGet());
    firstFingerprint =
        (String) http.send("PUT", TABLE, SampleSchemas.NOTES).json().get("fingerprint");
    http.send("PUT", TABLE, SampleSchemas.NOTES_WITH_STARS);
    post(
        http,
        RECORDS,
        "[{'id': 'a', 'body': 'x', 'stars': 1}, {'id': 'b', 'stars': 5}, {'id': 'c', 'body': 'y', 'stars': 3}]");
  }

  private static TestHttpClient.Reply post(
      TestHttpClient client, String path, String singleQuoted) {
    return client.send("POST", path, singleQuoted.replace('\'', '"'));
  }

  private List<String> ids() {
    return post(http, TABLE + "/query", "").each("id");
  }

  @Test
  void aQueryFiltersOrdersAndPages() {
    String query =
        "{'where': {'gt': ['stars', 1]}, 'order_by': [{'column': 'stars', 'desc': true}], 'page_size': 1%s}";
    TestHttpClient.Reply first = post(http, TABLE + "/query", query.formatted(""));
    String cursor = ", 'cursor': '" + first.json().get("cursor") + "'";

    assertThat(first.each("id")).containsExactly("b");
    assertThat(post(http, TABLE + "/query", query.formatted(cursor)).each("id"))
        .containsExactly("c");
    assertThat(post(http, TABLE + "/query", "{'page_size': 1" + cursor + "}").status())
        .isEqualTo(400);
    assertThat(post(http, TABLE + "/query?explain=true", "{'where': {'eq': ['body', 'y']}}").body())
        .contains("by_body", "\"rows_examined\":1");
  }

  @Test
  void ifMatchLetsOnlyTheFirstOfTwoEditorsThrough() {
    TestHttpClient editor = http.with("If-Match", http.get(RECORDS + "/a").header("ETag"));

    assertThat(post(editor, RECORDS, "{'id': 'a', 'body': 'first'}").status()).isEqualTo(200);
    assertThat(post(editor, RECORDS, "{'id': 'a', 'body': 'second'}").json())
        .containsEntry("code", "conflict");
    assertThat(editor.send("DELETE", RECORDS + "/a", "").status()).isEqualTo(409);
    assertThat(editor.get(RECORDS + "/a").status()).isEqualTo(409);
    assertThat(http.with("If-Match", "").send("DELETE", RECORDS + "/a", "").status())
        .isEqualTo(409);
    assertThat(http.get(RECORDS + "/a").json()).containsEntry("body", "first");
  }

  @Test
  void aStarAsksThatTheRowExistsOrThatItDoesNot() {
    assertThat(post(http.with("If-None-Match", "*"), RECORDS, "{'id': 'a'}").status())
        .isEqualTo(409);
    assertThat(post(http.with("If-Match", "*"), RECORDS, "{'id': 'd'}").status()).isEqualTo(409);
    assertThat(
            post(http.with("If-None-Match", "*"), RECORDS, "[{'id': 'd'}, {'id': 'e'}]").status())
        .isEqualTo(400);
    assertThat(post(http.with("If-None-Match", "*"), RECORDS, "{'body': 'no key'}").status())
        .isEqualTo(400);
    assertThat(post(http.with("If-None-Match", "*"), RECORDS, "{'id': 'd'}").status())
        .isEqualTo(200);
    assertThat(http.with("If-Match", "*").send("DELETE", RECORDS + "/a", "").status())
        .isEqualTo(204);
    assertThat(ids()).containsExactly("b", "c", "d");
  }

  @Test
  void aKeyWithAnEncodedSlashTakesConditionsToo() {
    post(http, RECORDS, "{'id': 'a/b'}");
    String row = RECORDS + "/a%2Fb";
    String etag = http.get(row).header("ETag");

    assertThat(http.with("If-None-Match", etag).get(row).status()).isEqualTo(304);
    assertThat(http.with("If-Match", "\"0\"").send("DELETE", row, "").status()).isEqualTo(409);
    assertThat(http.with("If-Match", etag).send("DELETE", row, "").status()).isEqualTo(204);
  }

  @Test
  void aDeleteOfTheKeyDotDotThatAClientHasResolvedDoesNotDropTheTable() {
    assertThat(http.send("DELETE", TABLE + "/", "").status()).isEqualTo(400);

    assertThat(http.get(RECORDS + "/a").status()).isEqualTo(200);
  }

  @Test
  void aDryRunWithNoValueIsRefusedAndChangesNothing() {
    String keyOnly =
        "{'name': 'notes', 'columns': [{'name': 'id', 'type': 'text'}], 'primary_key': ['id']}";
    String before = http.get(RECORDS + "/a").header("ETag");

    TestHttpClient.Reply reply =
        http.send("PUT", TABLE + "?allow_breaking=true&dry_run", keyOnly.replace('\'', '"'));

    assertThat(reply.status()).isEqualTo(400);
    assertThat(http.get(RECORDS + "/a").header("ETag")).isEqualTo(before);
  }

  @Test
  void aRowThatTheCallerHasIsNotSentAgain() {
    String etag = http.get(RECORDS + "/a").header("ETag");
    TestHttpClient cached = http.with("If-None-Match", "\"other\", W/" + etag);

    assertThat(etag).matches("\"\\p{XDigit}{64}\"");
    assertThat(cached.get(RECORDS + "/a").status()).isEqualTo(304);
    post(http, RECORDS, "{'id': 'a', 'stars': 2}");
    assertThat(cached.get(RECORDS + "/a").status()).isEqualTo(200);
  }

  @Test
  void aTransactionIsAllOrNothing() {
    String body =
        """
        {'conditions': [{'table': 'notes', 'key': ['a'], 'etag': %s}, {'table': 'notes', 'key': '%s', 'exists': false}],
         'writes': [{'table': 'notes', 'put': {'id': 'd'}}, {'table': 'notes', 'delete': ['a']}]}""";
    String etag = http.get(RECORDS + "/a").header("ETag");

    TestHttpClient.Reply refused = post(http, TRANSACTIONS, body.formatted(etag, "b"));
    assertThat(refused.status()).isEqualTo(409);
    assertThat(refused.json().get("context")).isEqualTo(Map.of("table", "notes", "condition", "2"));
    assertThat(ids()).containsExactly("a", "b", "c");

    assertThat(post(http, TRANSACTIONS, body.formatted(etag, "d")).body())
        .isEqualTo("{\"written\":1,\"deleted\":1,\"seq\":5}\n");
    assertThat(ids()).containsExactly("b", "c", "d");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{'write': []}",
        "{'writes': [{'table': 'notes'}]}",
        "{'writes': [{'table': 'notes', 'put': 3}]}",
        "{'writes': [{'table': 'notes', 'put': {'id': 'z'}, 'delete': ['a']}]}",
        "{'writes': [{'table': 'notes', 'delete': ['a', 'b']}]}",
        "{'writes': [{'table': 'notes', 'delete': [null]}]}",
        "{'conditions': [{'table': 'notes', 'key': ['a']}]}",
        "{'conditions': [{'table': 'notes', 'exists': true}]}",
        "{'fingerprints': {'notes': null}}"
      })
  void aMalformedTransactionIsRefused(String body) {
    assertThat(post(http, TRANSACTIONS, body).json()).containsEntry("code", "invalid_argument");
    assertThat(ids()).hasSize(3);
  }

  @Test
  void aRepeatedKeyGetsTheFirstResultAndAnotherBodyIsRefused() {
    TestHttpClient keyed = http.with("Idempotency-Key", "k-1");
    String delete = "{'writes': [{'table': 'notes', 'delete': ['a']}]}";
    String first = post(keyed, TRANSACTIONS, delete).body();
    post(http, RECORDS, "{'id': 'a'}");

    assertThat(post(keyed, TRANSACTIONS, delete).body()).isEqualTo(first);
    assertThat(post(keyed, RECORDS, "{'id': 'z'}").body())
        .contains("invalid_argument", "different request");
    assertThat(ids()).containsExactly("a", "b", "c");
  }

  @Test
  void aPinnedClientSeesItsOwnShapeAndKeepsWhatItDoesNotKnow() {
    TestHttpClient old = http.with("Varve-Fingerprint", firstFingerprint);
    TestHttpClient.Reply read = old.get(RECORDS + "/a");
    assertThat(read.json()).containsOnlyKeys("id", "body");
    assertThat(post(old, TABLE + "/query", "").body()).doesNotContain("stars");

    assertThat(
            post(old.with("If-Match", read.header("ETag")), RECORDS, "{'id': 'a', 'body': 'new'}")
                .status())
        .isEqualTo(200);
    assertThat(
            post(
                    old,
                    TRANSACTIONS,
                    "{'writes': [{'table': 'notes', 'put': {'id': 'b', 'body': 'newer'}}]}")
                .status())
        .isEqualTo(200);
    assertThat(post(http, TABLE + "/query", "").each("stars")).containsExactly("1", "5", "3");

    assertThat(http.with("Varve-Fingerprint", "0x0000000000000001").get(RECORDS + "/a").json())
        .containsEntry("code", "incompatible_schema");
    assertThat(http.with("Varve-Fingerprint", "v1").get(RECORDS + "/a").status()).isEqualTo(400);
  }

  @Test
  void aChangeThatIsNotWaitedForShowsItsBackfill() {
    String indexed =
        SampleSchemas.NOTES_WITH_STARS.replace(
            "true}]", "true}, {\"name\": \"by_stars\", \"columns\": [\"stars\"]}]");

    assertThat(http.send("PUT", TABLE + "?no_wait=true", indexed).body())
        .contains("\"backfilled_rows\":0");
    service.varve.finishBackfills();
    assertThat(http.get(TABLE).json()).containsEntry("backfilled_rows", null);
  }

  @Test
  void aWriteReturnsTheEtagThatItsWriterWouldGetAlsoWhenItIsRepeated() {
    TestHttpClient old = http.with("Varve-Fingerprint", firstFingerprint);
    int request = 0;
    for (TestHttpClient client : List.of(http, old)) {
      String id = "n" + request;
      for (List<String> write :
          List.of(
              List.of("POST", TABLE + "/insert", "{'id': '" + id + "'}"),
              List.of("PATCH", RECORDS + "/" + id, "{'set': {'body': 'patched " + id + "'}}"),
              List.of("POST", RECORDS, "{'id': '" + id + "', 'body': 'put " + id + "'}"))) {
        TestHttpClient keyed = client.with("Idempotency-Key", "k" + request++);
        String body = write.get(2).replace('\'', '"');

        String first = keyed.send(write.get(0), write.get(1), body).header("ETag");
        String repeat = keyed.send(write.get(0), write.get(1), body).header("ETag");

        assertThat(first).isNotNull().isEqualTo(repeat);
        assertThat(client.get(RECORDS + "/" + id).header("ETag")).isEqualTo(first);
      }
    }
  }

  @Test
  void aTransactionThatUpdatesOrTestsRowsNeedsTheScopeToReadThem() {
    TestHttpClient writer =
        service.with(service.token("t" + TENANTS.get(), Set.of(Scope.RECORDS_WRITE)));
    String transaction = "{'writes': [{'table': 'notes', %s}]}";

    for (String write :
        List.of("'update': 'a', 'add': {'stars': 0}", "'delete_where': {'eq': ['stars', 5]}")) {
      assertThat(post(writer, TRANSACTIONS, transaction.formatted(write)).status()).isEqualTo(403);
      assertThat(post(http, TRANSACTIONS, transaction.formatted(write)).status()).isEqualTo(200);
    }
    assertThat(post(writer, TRANSACTIONS, transaction.formatted("'insert': {'id': 'd'}")).status())
        .isEqualTo(200);
    assertThat(ids()).containsExactly("a", "c", "d");
  }
}
