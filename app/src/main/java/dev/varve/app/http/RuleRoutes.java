package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.access.TelemetryScopes;
import dev.varve.app.json.Shape;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.Errors;
import dev.varve.paging.Page;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Rule sets, and the keys that may sign them. */
@Controller("/v1/rules")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class RuleRoutes {
  private final Gate gate;

  RuleRoutes(Gate gate) {
    this.gate = gate;
  }

  @Put
  HttpResponse<byte[]> load(HttpRequest<?> request) {
    Call call =
        Call.admit(
            gate,
            request,
            TelemetryScopes.forLoadingRules(Call.asks(request, "allow_unsigned")),
            "allow_unsigned");
    boolean allowUnsigned = call.target().flag("allow_unsigned");
    return Replies.ok(
        TelemetryShapes.ruleSet(call.tenant().rules().load(call.body(), allowUnsigned)));
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.TELEMETRY_READ, "cursor");
    return Replies.page(
        call.tenant().rules().page(call.target().text("cursor")), TelemetryShapes::ruleSet);
  }

  /** The text is a string, since its very bytes are what is hashed. */
  @Get("/content")
  HttpResponse<byte[]> content(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.TELEMETRY_READ, "version");
    String version = call.target().text("version");
    if (version == null) {
      throw Errors.invalid("read a rule set", "no version is named", "Add ?version=");
    }
    return Replies.ok(Shape.of("content", call.tenant().rules().content(version)));
  }

  @Get("/keys")
  HttpResponse<byte[]> keys(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.TELEMETRY_READ);
    return Replies.page(Page.of(call.tenant().rules().trustedKeys(), null), TelemetryShapes::key);
  }

  @Post("/trust")
  HttpResponse<byte[]> trust(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RULES_TRUST);
    return Replies.ok(TelemetryShapes.key(call.tenant().rules().trust(call.body(RuleRoutes::pem))));
  }

  @Post("/distrust")
  HttpResponse<byte[]> distrust(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RULES_TRUST);
    return Replies.ok(
        TelemetryShapes.key(call.tenant().rules().distrust(call.body(RuleRoutes::pem))));
  }

  private static String pem(String body) {
    return JsonObject.of(JsonReader.parse(body), "the request", "public_key_pem")
        .text("public_key_pem");
  }
}
