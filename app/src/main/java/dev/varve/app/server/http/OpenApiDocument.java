package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.varve.app.json.ExplanationResponse;
import dev.varve.app.json.ProblemResponse;
import dev.varve.app.json.TotalsResponse;
import dev.varve.app.server.auth.GuardedOption;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.openapi.annotation.OpenAPIExtraSchema;
import io.micronaut.web.router.Router;
import io.micronaut.web.router.UriRouteInfo;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/**
 * The text of {@code /openapi.yaml}. micronaut-openapi generates its operations and schemas from
 * the controllers at build time. This class adds what the generator cannot see because filters and
 * binders do it: each route's scopes, and the files in {@code /openapi/}, which have shared headers
 * and errors, the health endpoint, and the bodies that Varve's own parsers read.
 */
@Singleton
@OpenAPIExtraSchema(
    classes = {
      ExplanationResponse.class,
      ProblemResponse.class,
      TotalsResponse.class,
      HealthProbeFilter.HealthResponse.class
    })
final class OpenApiDocument {
  private static final String PARAMETERS = "#/components/parameters/";

  private static final YAMLMapper YAML =
      YAMLMapper.builder()
          .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
          .disable(YAMLGenerator.Feature.SPLIT_LINES)
          .build();

  private final CompletableFuture<byte[]> yaml;

  /** It is created for the first request, whose event loop must not wait for the work. */
  OpenApiDocument(Router router) {
    yaml = CompletableFuture.supplyAsync(() -> write(router));
  }

  CompletableFuture<byte[]> yaml() {
    return yaml;
  }

  private static byte[] write(Router router) {
    try {
      // The generator names a generic record after its type argument.
      String generated =
          resource("/META-INF/swagger/varve.json")
              .replaceAll("PageResponse_(\\w+)Response_", "$1Page");
      JsonNode document = YAML.readTree(generated);
      upgradeNullables(document);
      for (String part : List.of("/openapi/shared.yaml", "/openapi/bodies.yaml")) {
        YAML.readerForUpdating(document).readValue(resource(part));
      }

      router
          .uriRoutes()
          .filter(route -> route.getHttpMethod() != HttpMethod.HEAD)
          .forEach(route -> complete(document, route));
      document.withObjectProperty("components").remove("requestBodies");
      return YAML.writeValueAsBytes(document);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Rewrites OpenAPI 3.0's {@code nullable} as 3.1 spells it. The generator's own 3.1 mode gives
   * such members wrong types, and only 3.1 allows scopes on a bearer token.
   */
  private static void upgradeNullables(JsonNode document) {
    for (JsonNode found : document.findParents("nullable")) {
      ObjectNode schema = (ObjectNode) found;
      schema.remove("nullable");
      JsonNode referred = schema.remove("allOf");
      JsonNode type = schema.remove("type");
      if (referred != null) {
        schema.putArray("anyOf").add(referred.get(0)).addObject().put("type", "null");
      } else if (type != null) {
        schema.putArray("type").add(type).add("null");
      }
    }
  }

  private static void complete(JsonNode document, UriRouteInfo<?, ?> info) {
    RouteDeclaration route = RouteDeclaration.of(info);
    String method = info.getHttpMethodName().toLowerCase(Locale.ROOT);
    // The router may list a route twice, and the health endpoint's operations are complete.
    if (!(document.path("paths").path(route.path()).get(method) instanceof ObjectNode operation)
        || operation.has("security")) {
      return;
    }
    addSecurity(operation, route);
    addParameters(operation, route, document.at("/components/parameters"));
    info.getRequestBodyType()
        .map(body -> document.at("/components/requestBodies").get(body.getType().getSimpleName()))
        .ifPresent(body -> operation.set("requestBody", body));

    ObjectNode responses = operation.withObjectProperty("responses");
    if (method.equals("get") && route.takes(Preconditions.class)) {
      responses.putObject("304").put("description", "The ETag still holds");
    }
    responses.properties().stream()
        .filter(response -> response.getKey().startsWith("2") && !response.getValue().has("$ref"))
        .forEach(
            response ->
                ((ObjectNode) response.getValue())
                    .put(
                        "description",
                        HttpStatus.valueOf(Integer.parseInt(response.getKey())).getReason()));
    responses.putObject("default").put("$ref", "#/components/responses/Problem");
    // A route accepts any media type so as to be lenient, but only JSON is promised.
    for (JsonNode content : operation.findValues("content")) {
      if (content.has(MediaType.APPLICATION_JSON)) {
        ((ObjectNode) content).remove(MediaType.ALL);
      }
    }
  }

  private static void addSecurity(ObjectNode operation, RouteDeclaration route) {
    ArrayNode security = operation.putArray("security");
    if (route.scopes() != null) {
      ArrayNode scopes = security.addObject().putArray("token");
      route.scopes().forEach(scope -> scopes.add(scope.wireName()));
    }
    for (GuardedOption option : route.options()) {
      String scope = option.scope().wireName();
      operation.withObjectProperty("x-scope-for-flag").put(option.wireName(), scope);
      operation.put(
          "description",
          operation.path("description").asText()
              + " "
              + option.wireName()
              + " also needs the scope "
              + scope
              + ".");
    }
  }

  private static void addParameters(ObjectNode operation, RouteDeclaration route, JsonNode shared) {
    ArrayNode parameters = operation.withArrayProperty("parameters");
    for (JsonNode each : parameters) {
      ObjectNode parameter = (ObjectNode) each;
      String name = parameter.path("name").asText();
      String place = parameter.path("in").asText();
      if (!parameter.has("example")
          && shared.has(name)
          && shared.get(name).path("in").asText().equals(place)) {
        parameter.removeAll().put("$ref", PARAMETERS + name);
      } else if (place.equals("query")) {
        // QueryValueBinder gives a value to every parameter that is absent.
        parameter.remove(List.of("required", "explode"));
        // A query cannot spell null, so a nullable argument has only its own type.
        if (parameter.at("/schema/type") instanceof ArrayNode typeAndNull) {
          parameter.withObjectProperty("schema").set("type", typeAndNull.get(0));
        }
      }
    }
    if (route.takes(RowKey.class) && !route.pathVariables().containsKey(RowKey.NAME)) {
      parameters.addObject().put("$ref", PARAMETERS + "key_values");
    }
    if (route.takes(SchemaPin.class)) {
      parameters.addObject().put("$ref", PARAMETERS + "pin");
    }
    if (route.takes(Preconditions.class)) {
      parameters.addObject().put("$ref", PARAMETERS + "if_match");
      parameters.addObject().put("$ref", PARAMETERS + "if_none_match");
    }
    if (parameters.isEmpty()) {
      operation.remove("parameters");
    }
  }

  private static String resource(String path) throws IOException {
    try (InputStream in = OpenApiDocument.class.getResourceAsStream(path)) {
      return new String(requireNonNull(in, path).readAllBytes(), UTF_8);
    }
  }
}
