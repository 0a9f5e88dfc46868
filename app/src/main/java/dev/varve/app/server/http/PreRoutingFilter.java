package dev.varve.app.server.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpRequestWrapper;
import io.micronaut.http.MutableHttpHeaders;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.body.ByteBody;
import io.micronaut.http.server.annotation.PreMatching;
import java.util.regex.Pattern;

/**
 * Adjusts a request before Micronaut routes it: removes {@code Accept-Language}, keeps unknown
 * paths under {@code /health/} from matching, and lets a path variable hold an encoded slash.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class PreRoutingFilter {
  private static final Pattern ENCODED_SLASH = Pattern.compile("%2[Ff]");

  @RequestFilter
  @PreMatching
  HttpRequest<?> prepare(HttpRequest<?> request) {
    // Varve never uses this header, and a malformed one fails the binding of every argument.
    if (request.getHeaders() instanceof MutableHttpHeaders headers) {
      headers.remove(HttpHeaders.ACCEPT_LANGUAGE);
    }
    String path = pathForRouter(request.getPath());
    return request instanceof ServerHttpRequest<?> received && !path.equals(request.getPath())
        ? new ReroutedRequest<>(received, path)
        : request;
  }

  private static String pathForRouter(String path) {
    // The health endpoint's route would match any word after /health/.
    if (path.startsWith("/health/")
        && !HealthProbeFilter.PATHS.contains(HealthProbeFilter.withoutLastSlash(path))) {
      return "/unmatched";
    }
    // /v1/tables/a%2Fb names the table a/b. The router matches no variable that holds an encoded
    // slash, to protect handlers that use it as a file name. Varve's do not, so the slash is
    // escaped
    // again. StrictRequestFilter binds path variables from the URI, which is unchanged.
    return path.indexOf('%') < 0 ? path : ENCODED_SLASH.matcher(path).replaceAll("%252F");
  }

  private static final class ReroutedRequest<B> extends HttpRequestWrapper<B>
      implements ServerHttpRequest<B> {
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
}
