package dev.varve.benchmarks.faults.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.encoding.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A client for the service's HTTP API on a loopback port. It never retries a write by itself. */
public record LoopbackHttpApi(int port) {
  private static final int TIMEOUT_MILLIS = 90_000;

  private static final HttpClient PATCHER =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** An answer. */
  public record Reply(int status, String body) {
    public boolean isOk() {
      return status < 300;
    }

    /** A member of the body, as text. */
    public String member(String name) {
      return String.valueOf(((Map<?, ?>) requireNonNull(Json.parse(body).toTree())).get(name));
    }
  }

  /**
   * Sends one request.
   *
   * @param route a method and a path, such as {@code GET /v1/tables}
   * @param key an idempotency key
   */
  public Reply send(String token, String route, @Nullable String body, @Nullable String key)
      throws IOException {
    return sendWith(token, route, body, key == null ? Map.of() : Map.of("Idempotency-Key", key));
  }

  /** The same, with any headers. */
  public Reply sendWith(
      String token, String route, @Nullable String body, Map<String, String> headers)
      throws IOException {
    String[] parts = route.split(" ", 2);
    URI uri = URI.create("http://127.0.0.1:" + port + parts[1]);
    if (parts[0].equals("PATCH")) {
      return patch(uri, token, requireNonNull(body));
    }
    HttpURLConnection call = (HttpURLConnection) uri.toURL().openConnection();
    call.setRequestMethod(parts[0]);
    call.setReadTimeout(TIMEOUT_MILLIS);
    call.setRequestProperty("Authorization", "Bearer " + token);
    headers.forEach(call::setRequestProperty);
    if (body != null) {
      call.setRequestProperty("Content-Type", "application/json");
      call.setDoOutput(true);
      call.getOutputStream().write(body.getBytes(UTF_8));
    }
    int status = call.getResponseCode();
    try (InputStream answer = status < 400 ? call.getInputStream() : call.getErrorStream()) {
      return new Reply(status, answer == null ? "" : new String(answer.readAllBytes(), UTF_8));
    }
  }

  /**
   * Sends a PATCH with HttpClient. HttpURLConnection lacks PATCH, but is used otherwise because it
   * takes much less of the CPU that the service shares.
   */
  private static Reply patch(URI uri, String token, String body) throws IOException {
    HttpRequest request =
        HttpRequest.newBuilder(uri)
            .timeout(Duration.ofMillis(TIMEOUT_MILLIS))
            .header("Authorization", "Bearer " + token)
            .method("PATCH", HttpRequest.BodyPublishers.ofString(body))
            .build();
    try {
      HttpResponse<String> answer = PATCHER.send(request, HttpResponse.BodyHandlers.ofString());
      return new Reply(answer.statusCode(), answer.body());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }
}
