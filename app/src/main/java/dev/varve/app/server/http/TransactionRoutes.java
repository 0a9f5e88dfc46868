package dev.varve.app.server.http;

import dev.varve.app.json.RowJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.error.internal.Errors;
import dev.varve.records.WriteBatch;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Conditions and writes across tables, all or nothing. */
@Controller("/v1/transactions")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class TransactionRoutes {
  private final RequestAuthorizer authorizer;

  TransactionRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Post
  HttpResponse<byte[]> commit(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.RECORDS_WRITE);
    if (!Preconditions.of(request).isEmpty()) {
      throw Errors.invalid(
          "use If-Match or If-None-Match",
          "a transaction is not one row",
          "Put it in \"conditions\"");
    }
    WriteBatch batch = tenantRequest.body(text -> TransactionBody.parse(text, tenantRequest.pin()));
    return Replies.ok(RowJsonMapper.committed(tenantRequest.tenant().write(batch)));
  }
}
