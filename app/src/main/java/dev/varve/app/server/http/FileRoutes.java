package dev.varve.app.server.http;

import dev.varve.error.spi.Errors;
import io.micronaut.context.BeanProvider;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * HTTP routes that serve the web console's files and the OpenAPI document. These come from the jar,
 * and hold no tenant's data.
 */
@Controller
@Produces(MediaType.ALL)
@Tag(name = "service")
final class FileRoutes {
  /** Only this service's own files run or load, and no text can be parsed as HTML. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private final Map<String, byte[]> files = new ConcurrentHashMap<>();

  private final BeanProvider<OpenApiDocument> description;

  FileRoutes(BeanProvider<OpenApiDocument> description) {
    this.description = description;
  }

  /** Get the console. */
  @Get
  @NoTokenNeeded
  @ApiResponse(
      responseCode = "200",
      content = @Content(mediaType = "text/html", schema = @Schema(type = "string")))
  HttpResponse<byte[]> getConsole() {
    return file("/console/index.html");
  }

  /** Get a file of the console. */
  @Get("/console/{file:[a-z-]+\\.[a-z]+}")
  @NoTokenNeeded
  @ApiResponse(
      responseCode = "200",
      content = @Content(mediaType = "*/*", schema = @Schema(type = "string")))
  HttpResponse<byte[]> getConsoleFile(@Parameter(example = "main.js") String file) {
    return file("/console/" + file);
  }

  /** Get this file. */
  @Get("/openapi.yaml")
  @NoTokenNeeded
  @ApiResponse(
      responseCode = "200",
      content = @Content(mediaType = "application/yaml", schema = @Schema(type = "string")))
  CompletableFuture<HttpResponse<byte[]>> getDescription() {
    return description.get().yaml().thenApply(yaml -> reply("application/yaml", yaml));
  }

  private HttpResponse<byte[]> file(String path) {
    String type = TYPES.get(path.substring(path.lastIndexOf('.') + 1));
    byte[] content = type == null ? null : files.computeIfAbsent(path, FileRoutes::read);
    if (type == null || content == null) {
      throw Errors.notFound("answer the request", "the console has no such file", "Open /");
    }
    return reply(type, content);
  }

  private static HttpResponse<byte[]> reply(String type, byte[] content) {
    return HttpResponses.bytes(type + "; charset=utf-8", content)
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
