package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.FLEET_READ;
import static dev.varve.app.server.auth.Scope.FLEET_WRITE;

import dev.varve.Varve;
import dev.varve.app.input.RolloutArguments;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.RolloutResponse;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.RolloutFailures;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.paging.Page;
import dev.varve.schema.TableSchema;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.micronaut.http.annotation.Status;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** HTTP routes with which an admin rolls a schema out to all tenants, and follows that. */
@Controller("/v1/admin/rollouts")
@JsonRoutes
@Tag(name = "admin")
final class RolloutRoutes {
  /** List each table's last rollout. */
  @Get
  @RequiresScope(FLEET_READ)
  PageResponse<RolloutResponse> listRollouts(@RequestAttribute Varve varve) {
    return PageResponse.of(Page.of(varve.fleet().rollouts(), null), RolloutRoutes::response);
  }

  /**
   * Start rolling this schema out to all tenants. The store's services do the work.
   *
   * @param canary tenants to change before all others, separated by commas
   * @param waves cumulative percentages, such as 1,10,100
   * @param maxFailures stop once this many tenants have failed
   * @param newTenants also give the table to every tenant that is created from now on
   */
  @Put(TableRoutes.TABLE)
  @RequiresScope(FLEET_WRITE)
  @Status(HttpStatus.ACCEPTED)
  RolloutResponse startRollout(
      @RequestAttribute Varve varve,
      @RequestAttribute RequestTarget target,
      String table,
      @Nullable @QueryValue String canary,
      @Nullable @QueryValue String waves,
      @Nullable @QueryValue("max_failures") Long maxFailures,
      @QueryValue("new_tenants") boolean newTenants,
      @QueryValue("allow_breaking") boolean allowBreaking,
      @QueryValue("no_wait") boolean noWait,
      @Nullable @QueryValue String note,
      @Body TableSchema schema) {
    TableRoutes.requireNamed(table, schema);
    // An unset shell variable must not send the change to every tenant at once.
    target.refuseEmpty("canary", "waves", "max_failures");
    RolloutOptions options =
        RolloutArguments.parse(canary, waves, maxFailures)
            .newTenants(newTenants)
            .ensuring(
                EnsureOptions.defaults().allowBreaking(allowBreaking).waiting(!noWait).note(note));
    return response(varve.fleet().startRollout(schema, options));
  }

  /** Get the progress of a table's last rollout. */
  @Get(TableRoutes.TABLE)
  @RequiresScope(FLEET_READ)
  RolloutResponse getRollout(@RequestAttribute Varve varve, String table) {
    return response(
        varve.fleet().rollout(table).orElseThrow(() -> RolloutFailures.noRollout(table)));
  }

  /** Pause a rollout. */
  @Post(TableRoutes.TABLE + "/pause")
  @RequiresScope(FLEET_WRITE)
  RolloutResponse pauseRollout(@RequestAttribute Varve varve, String table) {
    return response(varve.fleet().pauseRollout(table));
  }

  /** Resume a paused or stopped rollout, which retries the tenants that failed. */
  @Post(TableRoutes.TABLE + "/resume")
  @RequiresScope(FLEET_WRITE)
  RolloutResponse resumeRollout(@RequestAttribute Varve varve, String table) {
    return response(varve.fleet().resumeRollout(table));
  }

  /** Stop giving a table to new tenants. */
  @Delete(TableRoutes.TABLE + "/new-tenants")
  @RequiresScope(FLEET_WRITE)
  RolloutResponse removeFromNewTenants(@RequestAttribute Varve varve, String table) {
    return response(varve.fleet().removeFromNewTenants(table));
  }

  private static RolloutResponse response(Rollout rollout) {
    return RolloutResponse.of(rollout, OptionSpelling.WIRE);
  }
}
