package dev.varve.app.server.http;

import dev.varve.app.json.LedgerJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** The ledger of what has been done to tenants. */
@Controller("/v1/admin/ledger")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class AdminLedgerRoutes {
  private final RequestAuthorizer authorizer;

  AdminLedgerRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    AdminRequest call =
        AdminRequest.admit(
            authorizer, request, Scope.TENANTS_READ, "from", "to", "page_size", "cursor");
    return LedgerRoutes.page(call.varve().adminLedger(), call.target());
  }

  @Post("/verify")
  HttpResponse<byte[]> verify(HttpRequest<?> request) {
    AdminRequest call = AdminRequest.admit(authorizer, request, Scope.TENANTS_READ);
    return Replies.ok(LedgerJsonMapper.verification(call.varve().adminLedger().verify()));
  }
}
