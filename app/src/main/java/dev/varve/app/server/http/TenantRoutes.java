package dev.varve.app.server.http;

import dev.varve.app.json.TenantJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.tenancy.TenantInfo;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Patch;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.Map;

/** An admin's view of the tenants: their settings and their usage, never their data. */
@Controller("/v1/admin/tenants")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class TenantRoutes {
  private static final String TENANT = "/{tenant:[^\\x2f]+}";

  private final RequestAuthorizer authorizer;

  TenantRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.TENANTS_READ, "cursor");
    return Replies.page(
        call.varve().tenants().page(call.target().text("cursor")), TenantJsonMapper::tenant);
  }

  @Post
  HttpResponse<byte[]> create(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.TENANTS_WRITE);
    String name =
        Bodies.parsed(
            request,
            text -> JsonObject.of(JsonReader.parse(text), "the tenant", "tenant").text("tenant"));
    TenantInfo tenant = call.varve().tenants().create(name);
    authorizer.invalidateTenant(name);
    return Replies.json(HttpStatus.CREATED, TenantJsonMapper.tenant(tenant));
  }

  @Get(TENANT)
  HttpResponse<byte[]> describe(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.TENANTS_READ);
    return Replies.ok(TenantJsonMapper.tenant(call.varve().tenants().describe(call.name())));
  }

  @Patch(TENANT)
  HttpResponse<byte[]> set(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.TENANTS_WRITE);
    Map<String, String> settings =
        Bodies.parsed(request, text -> TenantJsonMapper.parseSettings(JsonReader.parse(text)));
    TenantInfo tenant = call.varve().tenants().set(call.name(), settings);
    authorizer.invalidateTenant(call.name());
    return Replies.ok(TenantJsonMapper.tenant(tenant));
  }

  @Delete(TENANT)
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.TENANTS_DELETE);
    call.varve().tenants().delete(call.name());
    authorizer.invalidateTenant(call.name());
    return HttpResponse.noContent();
  }
}
