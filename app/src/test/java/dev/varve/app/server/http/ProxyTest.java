package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.RawHttp;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A browser's requests as a default nginx passes them on: HTTP/1.0, and the service's own Host. */
class ProxyTest {
  private static final String ORIGIN = "Origin: https://varve.example";
  private static InProcessHttpService service;
  private static String host;

  @BeforeAll
  static void serve(@TempDir Path home) {
    service = new InProcessHttpService(home, null);
    host = "Host: " + URI.create(service.server.httpUrl()).getAuthority();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static RawHttp send(String... lines) throws IOException {
    return RawHttp.send(service.server.httpUrl(), lines);
  }

  @Test
  void theConsolesScriptsLoad() throws IOException {
    RawHttp script =
        send(
            "GET /console/main.js HTTP/1.0",
            host,
            ORIGIN,
            "Sec-Fetch-Mode: cors",
            "Sec-Fetch-Site: same-origin");

    assertThat(script.status()).isEqualTo(200);
    assertThat(script.body()).contains("import ");
  }

  @Test
  void theConsolesPostsAreAnswered() throws IOException {
    String token = "Authorization: Bearer " + service.token("default", Scope.all(false));

    assertThat(
            send("POST /v1/ledger/verify HTTP/1.0", host, ORIGIN, token, "Content-Length: 0")
                .body())
        .contains("\"intact\":true");
  }

  @Test
  void noOtherOriginIsAllowedToSendAToken() throws IOException {
    RawHttp preflight =
        send(
            "OPTIONS /v1/tables HTTP/1.1",
            host,
            "Origin: https://other.example",
            "Access-Control-Request-Method: GET",
            "Access-Control-Request-Headers: authorization");

    assertThat(preflight.status()).isEqualTo(405);
    assertThat(preflight.headers()).doesNotContainKey("Access-Control-Allow-Origin");
  }

  @Test
  void aNameThatIsReboundToLoopbackReadsNoData() throws IOException {
    for (String path : List.of("/v1/tables", "/v1/admin/tenants", "/metrics")) {
      RawHttp reply =
          send("GET " + path + " HTTP/1.1", "Host: other.example", "Origin: http://other.example");
      assertThat(reply.status()).as(path).isEqualTo(401);
    }
  }
}
