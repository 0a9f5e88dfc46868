package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.varve.Tenant;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.records.Row;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvDownloadTest {
  private static final String CSV = "/v1/tables/notes/query?format=csv";

  static InProcessHttpService service;
  static TestHttpClient http;
  static Tenant tenant;

  @BeforeAll
  static void serve(@TempDir Path home) {
    service = new InProcessHttpService(home, null);
    http = service.newTenant("acme");
    tenant = service.varve.tenant("acme");
    declare("notes");
    tenant
        .table("notes")
        .putAll(
            IntStream.range(0, 7_000)
                .mapToObj(id -> Row.of("id", id).with("body", "=" + id))
                .toList());
  }

  private static void declare(String table) {
    tenant
        .catalog()
        .ensure(
            TableSchema.builder(table)
                .column("id", ColumnType.INT32)
                .column("body", ColumnType.TEXT)
                .primaryKey("id")
                .build());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void everyPageOfTheQueryComesInOneFile() {
    TestHttpClient.Reply reply = http.send("POST", CSV, "");

    assertThat(reply.contentType()).isEqualTo("text/csv; charset=utf-8");
    assertThat(reply.body())
        .isEqualTo(
            IntStream.range(0, 7_000)
                .mapToObj(id -> id + ",'=" + id + "\r\n")
                .collect(Collectors.joining("", "\ufeffid,body\r\n", "")));
  }

  @Test
  void theFilterOrderAndLimitApplyAlsoAcrossAnEmptyPage() {
    String last = "{\"where\": {\"eq\": [\"body\", \"=6999\"]}}";
    String two =
        "{\"order_by\": [{\"column\": \"id\", \"desc\": true}], \"limit\": 2, \"page_size\": 1}";
    String none = "{\"where\": {\"eq\": [\"body\", \"\"]}}";

    assertThat(http.send("POST", CSV, last).body()).isEqualTo("\ufeffid,body\r\n6999,'=6999\r\n");
    assertThat(http.send("POST", CSV, two).body())
        .endsWith("body\r\n6999,'=6999\r\n6998,'=6998\r\n");
    assertThat(http.send("POST", CSV, none).body()).isEqualTo("\ufeffid,body\r\n");
  }

  @Test
  void aBadRequestGetsItsUsualProblem() {
    assertThat(http.send("POST", CSV, "{\"where\": {\"is_null\": \"colour\"}}").json())
        .containsEntry("code", "invalid_argument");
    assertThat(http.send("POST", CSV + "&explain=true", "").status()).isEqualTo(400);
    assertThat(http.send("POST", CSV.replace("csv", "xlsx"), "").status()).isEqualTo(400);
    assertThat(http.send("POST", CSV.replace("notes", "absent"), "").status()).isEqualTo(404);
  }

  /** The table is larger than the sockets' buffers, so it is dropped before its end is read. */
  @Test
  void aFailureHalfWayBreaksTheDownloadInsteadOfEndingIt() throws Exception {
    declare("large");
    for (int id = 0; id < 60; id++) {
      tenant.table("large").put(Row.of("id", id).with("body", "x".repeat(900_000)));
    }
    HttpURLConnection call =
        (HttpURLConnection)
            URI.create(http.url() + CSV.replace("notes", "large")).toURL().openConnection();
    call.setRequestMethod("POST");
    call.setRequestProperty("Authorization", "Bearer " + http.token());
    call.setReadTimeout(30_000);
    try (InputStream body = call.getInputStream()) {
      assertThat(body.readNBytes(20)).hasSize(20);
      tenant.catalog().drop("large");

      assertThatIOException()
          .isThrownBy(() -> body.transferTo(OutputStream.nullOutputStream()))
          .isNotInstanceOf(java.net.SocketTimeoutException.class);
    }
  }
}
