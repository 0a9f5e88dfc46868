package dev.varve.app.server.http;

import dev.varve.app.json.JsonMap;
import dev.varve.app.json.TelemetryJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.auth.TelemetryScopes;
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
  private final RequestAuthorizer authorizer;

  RuleRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Put
  HttpResponse<byte[]> load(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(
            authorizer,
            request,
            TelemetryScopes.forLoadingRules(TenantRequest.asks(request, "allow_unsigned")),
            "allow_unsigned");
    boolean allowUnsigned = tenantRequest.target().flag("allow_unsigned");
    return Replies.ok(
        TelemetryJsonMapper.ruleSet(
            tenantRequest.tenant().rules().load(tenantRequest.body(), allowUnsigned)));
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.TELEMETRY_READ, "cursor");
    return Replies.page(
        tenantRequest.tenant().rules().page(tenantRequest.target().text("cursor")),
        TelemetryJsonMapper::ruleSet);
  }

  /** The text is a string, since its very bytes are what is hashed. */
  @Get("/content")
  HttpResponse<byte[]> content(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.TELEMETRY_READ, "version");
    String version = tenantRequest.target().text("version");
    if (version == null) {
      throw Errors.invalid("read a rule set", "no version is named", "Add ?version=");
    }
    return Replies.ok(JsonMap.of("content", tenantRequest.tenant().rules().content(version)));
  }

  @Get("/keys")
  HttpResponse<byte[]> keys(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.TELEMETRY_READ);
    return Replies.page(
        Page.of(tenantRequest.tenant().rules().trustedKeys(), null), TelemetryJsonMapper::key);
  }

  @Post("/trust")
  HttpResponse<byte[]> trust(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.RULES_TRUST);
    return Replies.ok(
        TelemetryJsonMapper.key(
            tenantRequest.tenant().rules().trust(tenantRequest.body(RuleRoutes::pem))));
  }

  @Post("/distrust")
  HttpResponse<byte[]> distrust(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.RULES_TRUST);
    return Replies.ok(
        TelemetryJsonMapper.key(
            tenantRequest.tenant().rules().distrust(tenantRequest.body(RuleRoutes::pem))));
  }

  private static String pem(String body) {
    return JsonObject.of(JsonReader.parse(body), "the request", "public_key_pem")
        .text("public_key_pem");
  }
}
