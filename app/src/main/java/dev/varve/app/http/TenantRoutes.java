package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.TenantShapes;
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

  private final Gate gate;

  TenantRoutes(Gate gate) {
    this.gate = gate;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.TENANTS_READ, "cursor");
    return Replies.page(
        call.varve().tenants().page(call.target().text("cursor")), TenantShapes::tenant);
  }

  @Post
  HttpResponse<byte[]> create(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.TENANTS_WRITE);
    String name =
        Bodies.parsed(
            request,
            text -> JsonObject.of(JsonReader.parse(text), "the tenant", "tenant").text("tenant"));
    TenantInfo tenant = call.varve().tenants().create(name);
    gate.forget(name);
    return Replies.json(HttpStatus.CREATED, TenantShapes.tenant(tenant));
  }

  @Get(TENANT)
  HttpResponse<byte[]> describe(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.TENANTS_READ);
    return Replies.ok(TenantShapes.tenant(call.varve().tenants().describe(call.name())));
  }

  @Patch(TENANT)
  HttpResponse<byte[]> set(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.TENANTS_WRITE);
    Map<String, String> settings =
        Bodies.parsed(request, text -> TenantShapes.parseSettings(JsonReader.parse(text)));
    TenantInfo tenant = call.varve().tenants().set(call.name(), settings);
    gate.forget(call.name());
    return Replies.ok(TenantShapes.tenant(tenant));
  }

  @Delete(TENANT)
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.TENANTS_DELETE);
    call.varve().tenants().delete(call.name());
    gate.forget(call.name());
    return HttpResponse.noContent();
  }
}
