package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.RawHttp;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compressed answers, and their tags in later conditions. */
class CompressionTest {
  private static final String RECORDS = "/v1/tables/notes/records";
  private static final String ROW = RECORDS + "/a";
  private static final String LARGE = "{\"id\": \"a\", \"body\": \"" + "x".repeat(1_200) + "\"}";
  private static final String GZIP = "Accept-Encoding: gzip";
  private static final AtomicInteger TENANTS = new AtomicInteger();
  private static InProcessHttpService service;

  private TestHttpClient http;

  @BeforeAll
  static void serve(@TempDir Path home) {
    service = new InProcessHttpService(home, null);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @BeforeEach
  void putALargeRow() {
    http = service.newTenant("t" + TENANTS.incrementAndGet());
    http.send("PUT", "/v1/tables/notes", SampleSchemas.NOTES);
    assertThat(http.send("POST", RECORDS, LARGE).status()).isEqualTo(200);
  }

  private RawHttp send(String method, String path, String... headers) throws IOException {
    Stream<String> head =
        Stream.of(
            method + " " + path + " HTTP/1.1",
            "Host: localhost",
            "Authorization: Bearer " + http.token());
    return RawHttp.send(http.url(), Stream.concat(head, Stream.of(headers)).toArray(String[]::new));
  }

  private String gzipTag() throws IOException {
    return send("GET", ROW, GZIP).headers().get("ETag");
  }

  @Test
  void bothFormsOfAnAnswerSayThatTheyVary() throws IOException {
    for (String path : List.of(ROW, "/console/main.js", "/openapi.yaml")) {
      RawHttp plain = send("GET", path);
      RawHttp packed = send("GET", path, GZIP);

      assertThat(plain.headers()).doesNotContainKey("Content-Encoding");
      assertThat(packed.headers())
          .containsEntry("Content-Encoding", "gzip")
          .containsEntry("Vary", plain.headers().get("Vary"));
      assertThat(plain.headers().get("Vary")).endsWith("Accept-Encoding");
      assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.body().getBytes(ISO_8859_1))))
          .hasBinaryContent(plain.body().getBytes(ISO_8859_1));
    }
  }

  @Test
  void eachFormOfARowHasItsOwnStrongTag() throws IOException {
    RawHttp plain = send("GET", ROW);

    assertThat(plain.headers()).containsEntry("Vary", "Varve-Fingerprint, Accept-Encoding");
    assertThat(gzipTag()).startsWith("\"").isNotEqualTo(plain.headers().get("ETag"));
  }

  @Test
  void a304AndAHeadHaveTheHeadersOfTheFullAnswer() throws IOException {
    RawHttp full = send("GET", ROW, GZIP);
    String tag = full.headers().get("ETag");
    RawHttp cached = send("GET", ROW, GZIP, "If-None-Match: " + tag);
    RawHttp head = send("HEAD", ROW, GZIP);

    assertThat(List.of(cached.status(), head.status())).containsExactly(304, 200);
    for (RawHttp reply : List.of(cached, head)) {
      assertThat(reply.headers())
          .containsEntry("ETag", tag)
          .containsEntry("Vary", full.headers().get("Vary"));
      assertThat(reply.body()).isEmpty();
    }
    assertThat(head.headers().get("Content-Length")).isIn(null, "" + full.body().length());
    assertThat(send("HEAD", ROW, "If-None-Match: W/" + tag).status()).isEqualTo(304);
    RawHttp refused = send("HEAD", "/v1/tables/notes", "If-Match: " + tag);
    assertThat(refused.status()).isEqualTo(409);
    assertThat(refused.body()).isEmpty();
  }

  @Test
  void theTagOfACompressedRowGuardsEveryKindOfWrite() throws IOException {
    String tag = gzipTag();
    TestHttpClient editor = http.with("If-Match", tag);
    String transaction =
        "{\"conditions\": [{\"table\": \"notes\", \"key\": [\"a\"], \"etag\": " + tag + "}]}";

    assertThat(editor.get(ROW).status()).isEqualTo(200);
    assertThat(http.send("POST", "/v1/transactions", transaction).status()).isEqualTo(200);
    assertThat(http.with("If-Match", "W/" + tag).send("DELETE", ROW, "").status()).isEqualTo(409);
    assertThat(editor.send("POST", RECORDS, LARGE.replace('x', 'y')).status()).isEqualTo(200);

    assertThat(http.with("If-None-Match", tag).get(ROW).status()).isEqualTo(200);
    assertThat(http.send("POST", "/v1/transactions", transaction).status()).isEqualTo(409);
    assertThat(editor.send("DELETE", ROW, "").status()).isEqualTo(409);
    // If-Match takes the place of the date.
    TestHttpClient dated =
        http.with("If-Match", gzipTag())
            .with("If-Unmodified-Since", "Sat, 01 Jan 2000 00:00:00 GMT");
    assertThat(dated.send("DELETE", ROW, "").status()).isEqualTo(204);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gzip, deflate, br|gzip",
        "br;q=1.0, GZIP ; q=0.5|gzip",
        "*|gzip",
        "gzip;q=0|",
        "*, gzip;q=0.0|",
        "identity, gzip;q=0.5|",
        "deflate|",
        "gzip;q=x|"
      })
  void gzipIsSentOnlyToThoseWhoWantIt(String accepted, String sent) throws IOException {
    assertThat(send("GET", ROW, "Accept-Encoding: " + accepted).headers().get("Content-Encoding"))
        .isEqualTo(sent);
  }
}
