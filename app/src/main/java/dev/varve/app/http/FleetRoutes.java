package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.SurveyShapes;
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
  private final Gate gate;

  FleetRoutes(Gate gate) {
    this.gate = gate;
  }

  @Get
  HttpResponse<byte[]> survey(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.FLEET_READ);
    return Replies.ok(SurveyShapes.survey(FleetSurvey.of(call.varve())));
  }

  @Get(TableRoutes.TABLE)
  HttpResponse<byte[]> members(HttpRequest<?> request) {
    AdminCall call = AdminCall.admit(gate, request, Scope.FLEET_READ, "cursor");
    return Replies.page(
        call.varve().fleet().page(call.name(), call.target().text("cursor")), SurveyShapes::member);
  }
}
