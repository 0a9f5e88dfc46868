package dev.varve.app.server.http;

import dev.varve.app.json.FleetJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.internal.FleetSurvey;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Which tenants have which schemas. */
@Controller("/v1/admin/fleet")
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class FleetRoutes {
  private final RequestAuthorizer authorizer;

  FleetRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Get
  HttpResponse<byte[]> survey(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.FLEET_READ);
    return Replies.ok(FleetJsonMapper.survey(FleetSurvey.of(call.varve())));
  }

  @Get(TableRoutes.TABLE)
  HttpResponse<byte[]> members(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.FLEET_READ, "cursor");
    return Replies.page(
        call.varve().fleet().page(call.name(), call.target().text("cursor")),
        FleetJsonMapper::member);
  }
}
