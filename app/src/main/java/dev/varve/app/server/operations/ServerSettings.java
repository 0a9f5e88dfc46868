package dev.varve.app.server.operations;

import dev.varve.app.input.files.TlsIdentity;
import dev.varve.error.spi.Errors;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens. A port of 0 takes a free one.
 *
 * @param tls null to speak plain text
 * @param httpPort null to serve no HTTP
 * @param grpcPort null to serve no gRPC
 */
public record ServerSettings(
    String host,
    @Nullable TlsIdentity tls,
    @Nullable Integer httpPort,
    @Nullable Integer grpcPort) {
  /** How long a connection may stay with no request. */
  public static final int IDLE_SECONDS = 60;

  /** Plain text on loopback. */
  public static ServerSettings loopback(@Nullable Integer httpPort, @Nullable Integer grpcPort) {
    return new ServerSettings("127.0.0.1", null, httpPort, grpcPort);
  }

  public static void checkPort(int port) {
    if (port < 0 || port > 65_535) {
      throw Errors.invalid("listen on port " + port, "there is no such port", "Give 0 to 65535");
    }
  }

  /** Where a server of this scheme listens, such as {@code https://[::1]:7410}. */
  public String url(String scheme, int port) {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return scheme
        + (tls == null ? "" : "s")
        + "://"
        + (bareIpv6 ? "[" + host + "]" : host)
        + ":"
        + port;
  }
}
