package dev.varve.app.server.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.testing.TestHttpClient.Reply;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** One operation of {@code /openapi.yaml}. */
record OpenApiOperation(String method, String path, JsonNode node, JsonNode document) {
  private static final String BODY = "/requestBody/content/application~1json";
  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  /** Its objects are closed, so that a member which it does not describe is an error. */
  static List<OpenApiOperation> all(String yaml) throws IOException {
    JsonNode document = new YAMLMapper().readTree(yaml);
    for (JsonNode schema : document.at("/components/schemas")) {
      if (schema.has("properties")) {
        ((ObjectNode) schema).put("additionalProperties", false);
      }
    }
    List<OpenApiOperation> all = new ArrayList<>();
    for (var path : document.get("paths").properties()) {
      for (var method : path.getValue().properties()) {
        all.add(
            new OpenApiOperation(
                method.getKey().toUpperCase(Locale.ROOT),
                path.getKey(),
                method.getValue(),
                document));
      }
    }
    return all;
  }

  boolean isOpen() {
    return node.get("security").isEmpty();
  }

  Set<Scope> scopes() {
    return node.at("/security/0/token")
        .valueStream()
        .map(OpenApiOperation::scope)
        .collect(Collectors.toSet());
  }

  /** The flags that need a further scope. */
  Map<String, Scope> flags() {
    return node.path("x-scope-for-flag")
        .propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, flag -> scope(flag.getValue())));
  }

  private static Scope scope(JsonNode name) {
    return Scope.named(name.asText()).orElseThrow();
  }

  /** The names of its query's parameters. */
  List<String> parameters() {
    return node.path("parameters")
        .valueStream()
        .map(this::resolve)
        .filter(each -> each.get("in").asText().equals("query"))
        .map(each -> each.get("name").asText())
        .toList();
  }

  /** The example of its body, which stands beside the body's schema or in it. */
  JsonNode bodyExample() {
    JsonNode body = node.at(BODY);
    return (body.has("example") ? body : resolve(body.path("schema"))).path("example");
  }

  /** Sends its examples, with this tenant's name for {@code acme}, and checks the answer's form. */
  Reply send(TestHttpClient client, String tenant, String... moreParameters) throws IOException {
    String target = path;
    Set<String> query = new LinkedHashSet<>(List.of(moreParameters));
    for (JsonNode listed : node.path("parameters")) {
      JsonNode parameter = resolve(listed);
      JsonNode example = parameter.path("example");
      String name = parameter.get("name").asText();
      String value =
          URLEncoder.encode((example.isArray() ? example.get(0) : example).asText(), UTF_8);
      if (parameter.get("in").asText().equals("path")) {
        target = target.replace("{" + name + "}", value);
      } else if (!example.isMissingNode()) {
        query.add(name + "=" + value);
      }
    }
    JsonNode example = bodyExample();
    if (!example.isMissingNode()) {
      assertFits(node.at(BODY + "/schema"), example);
    }

    Reply reply =
        client.send(
            method,
            (target + "?" + String.join("&", query)).replace("acme", tenant),
            example.toString().replace("acme", tenant));
    assertDescribes(reply);
    return reply;
  }

  private void assertDescribes(Reply reply) throws IOException {
    if (reply.status() == 304 && method.equals("GET")) {
      // The document's description gives this answer for every GET at once.
      assertThat(reply.body()).isEmpty();
      return;
    }
    JsonNode response =
        resolve(node.get("responses").path(reply.status() < 400 ? "" + reply.status() : "default"));
    assertThat(response.isObject()).as("%s describes the status %s", this, reply.status()).isTrue();
    if (!response.has("content")) {
      assertThat(reply.body()).isEmpty();
    } else if (!response.get("content").has("*/*")) {
      String type = reply.contentType().replaceFirst(";.*", "");
      assertThat(response.get("content").fieldNames()).toIterable().contains(type);
      if (type.endsWith("json")) {
        assertFits(
            response.get("content").get(type).get("schema"),
            new ObjectMapper().readTree(reply.body()));
      }
    }
  }

  private void assertFits(JsonNode schema, JsonNode value) {
    ObjectNode rooted = schema.deepCopy();
    rooted.set("components", document.get("components"));
    assertThat(SCHEMAS.getSchema(rooted).validate(value)).as("%s: %s", this, value).isEmpty();
  }

  private JsonNode resolve(JsonNode part) {
    return part.has("$ref") ? document.at(part.get("$ref").asText().substring(1)) : part;
  }

  @Override
  public String toString() {
    return method + " " + path;
  }
}
