package dev.varve.app.server.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;
import java.util.regex.Pattern;

/**
 * Routes a path such as {@code /v1/tables/a%2Fb}, which names the table {@code a/b}. Micronaut
 * matches no path variable that holds an encoded slash, to protect handlers that use it as a file
 * name. Varve's handlers do not, so this filter escapes the slash again for the router alone.
 * {@link StrictRequestFilter} binds path variables from the URI, which is unchanged.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class EncodedSlashFilter {
  private static final Pattern ENCODED_SLASH = Pattern.compile("%2[Ff]");

  @RequestFilter
  @PreMatching
  HttpRequest<?> escapeForRouter(HttpRequest<?> request) {
    return request instanceof ServerHttpRequest<?> received
            && ENCODED_SLASH.matcher(request.getPath()).find()
        ? new ReroutedRequest<>(
            received, ENCODED_SLASH.matcher(request.getPath()).replaceAll("%252F"))
        : request;
  }
}
