package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.FLEET_READ;

import dev.varve.Varve;
import dev.varve.app.json.FleetMemberResponse;
import dev.varve.app.json.FleetResponse;
import dev.varve.app.json.PageResponse;
import dev.varve.spi.FleetSurvey;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** HTTP routes that show an admin which tenants have which schemas. */
@Controller("/v1/admin/fleet")
@JsonRoutes
@Tag(name = "admin")
final class FleetRoutes {
  /** Count the tenants by the fingerprint of each table. */
  @Get
  @RequiresScope(FLEET_READ)
  FleetResponse surveyFleet(@RequestAttribute Varve varve) {
    return FleetResponse.of(FleetSurvey.of(varve));
  }

  /** List how each tenant has a table. */
  @Get(TableRoutes.TABLE)
  @RequiresScope(FLEET_READ)
  PageResponse<FleetMemberResponse> listFleet(
      @RequestAttribute Varve varve, String table, @Nullable @QueryValue String cursor) {
    return PageResponse.of(varve.fleet().page(table, cursor), FleetMemberResponse::of);
  }
}
