package dev.varve.client.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.StoreUrl;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.TlsChannelCredentials;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A parsed service URL: {@code grpc[s]://HOST[:PORT][?token=JWT&timeout=SECONDS&ca=FILE]}.
 *
 * @param timeout for one call with all its retries
 * @param authority a PEM file of the certificates to trust, instead of the system's
 */
record ServiceUrl(
    boolean tls,
    String host,
    int port,
    @Nullable String token,
    Duration timeout,
    @Nullable String authority) {
  private static final int DEFAULT_PORT = 7411;

  // Not java.net.URI, which refuses the underscore that container names have.
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)grpc(s?)://(?:\\[([0-9a-f:.]+)]|([\\w.-]+))(?::(\\d{1,5}))?/?(?:\\?(.*))?");

  static ServiceUrl parse(String text) {
    Matcher url = FORM.matcher(text);
    if (!url.matches()) {
      throw malformed(text, "it is not grpc://HOST:PORT or grpcs://HOST:PORT");
    }
    int port = url.group(4) == null ? DEFAULT_PORT : Integer.parseInt(url.group(4));
    if (port < 1 || port > 65_535) {
      throw malformed(text, "there is no port " + port);
    }
    boolean tls = !url.group(1).isEmpty();
    Map<String, String> parameters = parameters(text, Objects.requireNonNullElse(url.group(5), ""));
    String seconds = parameters.getOrDefault("timeout", "30");
    if (!seconds.matches("[1-9]\\d{0,5}s?")) {
      throw malformed(text, "its timeout is not a number of seconds");
    }
    if (!tls && parameters.containsKey("ca")) {
      throw malformed(text, "ca needs grpcs://");
    }
    return new ServiceUrl(
        tls,
        Objects.requireNonNullElse(url.group(2), url.group(3)),
        port,
        parameters.get("token"),
        Duration.ofSeconds(Long.parseLong(seconds.replace("s", ""))),
        parameters.get("ca"));
  }

  private static Map<String, String> parameters(String url, String query) {
    Map<String, String> found = new HashMap<>();
    for (String pair : query.isEmpty() ? new String[0] : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length < 2 || !List.of("token", "timeout", "ca").contains(parts[0])) {
        throw malformed(url, "it takes only token=, timeout= and ca=");
      }
      try {
        found.put(parts[0], URLDecoder.decode(parts[1].replace("+", "%2B"), UTF_8));
      } catch (IllegalArgumentException badEscape) {
        throw malformed(url, "a % is not followed by two hex digits");
      }
    }
    return found;
  }

  private static VarveException malformed(String url, String why) {
    return Errors.invalid(
        "use the URL " + StoreUrl.redact(url), why, "Give one such as grpc://127.0.0.1:7411");
  }

  ChannelCredentials credentials() {
    if (!tls) {
      return InsecureChannelCredentials.create();
    }
    TlsChannelCredentials.Builder credentials = TlsChannelCredentials.newBuilder();
    try {
      return (authority == null ? credentials : credentials.trustManager(new File(authority)))
          .build();
    } catch (IOException e) {
      throw Errors.invalid(
          "read the certificates in " + authority,
          String.valueOf(e.getMessage()),
          "Give a PEM file");
    }
  }

  /** Without the token. */
  @Override
  public String toString() {
    return (tls ? "grpcs://" : "grpc://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port;
  }
}
