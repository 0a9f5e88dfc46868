package dev.varve.adapters.nats.spi;

import dev.varve.adapters.nats.internal.ConnectFailureListener;
import dev.varve.adapters.nats.internal.HostCheckingContext;
import io.nats.client.Connection;
import io.nats.client.Nats;
import io.nats.client.Options;
import java.io.IOException;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The URLs and credentials of NATS servers. {@link #toString} omits any password or token. */
public final class NatsAddress {
  private static final Pattern SERVER =
      Pattern.compile(
          "(?:(nats|tls)://)?(?:([^,]+)@)?([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?/?");

  private final List<String> servers = new ArrayList<>();
  private final List<String> shown = new ArrayList<>();
  private final List<String> secrets = new ArrayList<>();
  private final @Nullable Path credentials;
  private final @Nullable SSLContext tls;

  private NatsAddress(@Nullable Path credentials, @Nullable SSLContext tls) {
    this.credentials = credentials;
    this.tls = tls;
  }

  /**
   * Reads one URL, or several with commas between them; empty if any is malformed.
   *
   * @param credentials a {@code .creds} file, or null
   * @param tls the CAs to trust and the client's certificate, which makes every URL use TLS. If it
   *     is null, {@code tls://} uses the JVM's defaults.
   */
  public static Optional<NatsAddress> parse(
      String urls, @Nullable Path credentials, @Nullable SSLContext tls) {
    NatsAddress address = new NatsAddress(credentials, tls);
    for (String url : urls.split(",", -1)) {
      Matcher server = SERVER.matcher(url.strip());
      if (!server.matches()) {
        return Optional.empty();
      }
      String scheme = Objects.toString(server.group(1), "nats") + "://";
      String place = server.group(3) + Objects.toString(server.group(4), ":4222");
      String secret = server.group(2) == null ? "" : server.group(2) + "@";
      address.servers.add(scheme + secret + place);
      address.shown.add(scheme + place);
      address.secrets.add(secret);
    }
    return Optional.of(address);
  }

  /** The client never reconnects by itself, so it never sends a message long after it failed. */
  public Connection connect() throws IOException, InterruptedException {
    ConnectFailureListener failures = new ConnectFailureListener();
    Options.Builder options =
        Options.builder()
            .servers(servers.toArray(String[]::new))
            .connectionName("varve")
            .connectionTimeout(Duration.ofSeconds(5))
            .noReconnect()
            // A server lists its peers before TLS starts, so that list cannot be trusted.
            .ignoreDiscoveredServers()
            .errorListener(failures);
    if (tls != null || shown.stream().anyMatch(url -> url.startsWith("tls://"))) {
      // The default mode replaces the host's name with its address, which the certificate lacks.
      options.hostnameResolveMode(Options.HostnameResolveMode.HappyEyeballs);
      options.sslContext(new HostCheckingContext(tls == null ? defaultTls() : tls));
    }
    if (credentials != null) {
      options.authHandler(Nats.credentials(credentials.toString()));
    }
    try {
      return Nats.connect(options.build());
    } catch (IOException e) {
      boolean unreached = String.valueOf(e.getMessage()).startsWith("Unable to connect");
      throw unreached ? new IOException(failures.reason()) : e;
    }
  }

  private static SSLContext defaultTls() throws IOException {
    try {
      return SSLContext.getDefault();
    } catch (NoSuchAlgorithmException e) {
      throw new IOException("the JVM's key store or trust store cannot be read", e);
    }
  }

  String withoutSecrets(String message) {
    return secrets.stream().reduce(message, (text, secret) -> text.replace(secret, ""));
  }

  @Override
  public String toString() {
    return String.join(",", shown);
  }
}
