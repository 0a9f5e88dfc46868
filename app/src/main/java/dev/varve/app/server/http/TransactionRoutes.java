package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.RECORDS_READ;
import static dev.varve.app.server.auth.Scope.RECORDS_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.CommitResponse;
import dev.varve.app.server.auth.RequestAuthorizer;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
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
  private final RequestAuthorizer authorizer;

  TransactionRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  /**
   * Check conditions and write across tables, all or nothing. An update or a delete by filter also
   * needs the scope records:read.
   */
  @Post
  @RequiresScope(RECORDS_WRITE)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  CommitResponse commit(
      @RequestAttribute Tenant tenant,
      @RequestAttribute SchemaPin pin,
      HttpRequest<?> request,
      @Body TransactionBody body) {
    if (body.readsRows()) {
      authorizer.admit(request.getHeaders().get(HttpHeaders.AUTHORIZATION), RECORDS_READ);
    }
    return CommitResponse.of(tenant.write(body.pinned(pin)));
  }
}
