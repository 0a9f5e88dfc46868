package dev.varve.app.server.http;

import static java.util.Objects.requireNonNull;

import dev.varve.error.internal.Errors;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The console and the description of the API. They come from the jar, and hold nobody's data. */
@Controller
@Produces(MediaType.ALL)
final class FileRoutes {
  /** Only this service's own files run or load, and no text can be parsed as HTML. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html",
          "css",
          "text/css",
          "js",
          "text/javascript",
          "svg",
          "image/svg+xml",
          "yaml",
          "application/yaml");

  private static final String DESCRIPTION = "/openapi.yaml";

  private final Map<String, byte[]> files = new ConcurrentHashMap<>();

  @Get
  HttpResponse<byte[]> console() {
    return file("/console/index.html");
  }

  @Get("/console/{file:[a-z-]+\\.[a-z]+}")
  HttpResponse<byte[]> part(HttpRequest<?> request) {
    return file(request.getPath());
  }

  @Get(DESCRIPTION)
  HttpResponse<byte[]> description() {
    files.computeIfAbsent(DESCRIPTION, first -> OpenApi.join(part -> requireNonNull(read(part))));
    return file(DESCRIPTION);
  }

  private HttpResponse<byte[]> file(String path) {
    String type = TYPES.get(path.substring(path.lastIndexOf('.') + 1));
    byte[] content = type == null ? null : files.computeIfAbsent(path, FileRoutes::read);
    if (content == null) {
      throw Errors.notFound("answer the request", "the console has no such file", "Open /");
    }
    return Replies.bytes(type + "; charset=utf-8", content)
        .header("Content-Security-Policy", POLICY)
        .header(HttpHeaders.REFERRER_POLICY, "no-referrer")
        .header(HttpHeaders.CACHE_CONTROL, "no-cache");
  }

  private static byte @Nullable [] read(String path) {
    try (InputStream in = FileRoutes.class.getResourceAsStream(path)) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
