package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.RECORDS_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.CommitResponse;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.tags.Tag;

/** The HTTP route that checks conditions and commits writes across tables, atomically. */
@Controller("/v1/transactions")
@JsonRoutes
@Tag(name = "records")
final class TransactionRoutes {
  /** Check conditions and write across tables, all or nothing. */
  @Post
  @RequiresScope(RECORDS_WRITE)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  CommitResponse commit(
      @RequestAttribute Tenant tenant,
      @RequestAttribute SchemaPin pin,
      @Body TransactionBody body) {
    return CommitResponse.of(tenant.write(body.pinned(pin)));
  }
}
