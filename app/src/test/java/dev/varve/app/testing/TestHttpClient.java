package dev.varve.app.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A client of one service, with one token or none. */
public record TestHttpClient(String url, String token, Map<String, String> headers) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** A response. */
  public record Reply(int status, String contentType, String body, HttpHeaders headers) {
    public String header(String name) {
      return headers.firstValue(name).orElse(null);
    }

    public Map<String, Object> json() {
      return InProcessCli.object(body);
    }

    /** One member of every item of a page, as text. */
    public List<String> each(String member) {
      return ((List<?>) json().get("items"))
          .stream().map(item -> String.valueOf(((Map<?, ?>) item).get(member))).toList();
    }
  }

  public TestHttpClient(String url, String token) {
    this(url, token, Map.of());
  }

  /** This client, sending one more header. */
  public TestHttpClient with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new TestHttpClient(url, token, more);
  }

  public Reply get(String path) {
    return send("GET", path, "");
  }

  public Reply send(String method, String path, String body) {
    return send(method, path, HttpRequest.BodyPublishers.ofString(body), "application/json");
  }

  /** Throws {@link UncheckedIOException} if no answer comes. */
  public Reply send(String method, String path, HttpRequest.BodyPublisher body, String type) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Duration.ofMinutes(2))
            .header("Content-Type", type)
            .method(method, body);
    headers.forEach(request::header);
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    try {
      HttpResponse<String> response =
          CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(
          response.statusCode(),
          response.headers().firstValue("Content-Type").orElse(""),
          response.body(),
          response.headers());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
