package dev.varve.app.server.http;

import io.micronaut.http.HttpRequestWrapper;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.body.ByteBody;

/** A request that shows the router another path. Its URI, which routes read, is unchanged. */
final class ReroutedRequest<B> extends HttpRequestWrapper<B> implements ServerHttpRequest<B> {
  private final ServerHttpRequest<B> received;
  private final String path;

  ReroutedRequest(ServerHttpRequest<B> received, String path) {
    super(received);
    this.received = received;
    this.path = path;
  }

  @Override
  public String getPath() {
    return path;
  }

  @Override
  public ByteBody byteBody() {
    return received.byteBody();
  }
}
