package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.LedgerShapes;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.paging.Page;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** The ledger. */
@Controller("/v1/ledger")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class LedgerRoutes {
  private final Gate gate;

  LedgerRoutes(Gate gate) {
    this.gate = gate;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ, "from", "to", "page_size", "cursor");
    return page(call.tenant().ledger(), call.target());
  }

  static HttpResponse<byte[]> page(Ledger ledger, Target target) {
    Page<LedgerEntry> page =
        ledger.page(
            target.count("from", 1),
            target.count("to", Long.MAX_VALUE),
            target.pageSize(),
            target.text("cursor"));
    return Replies.page(page, LedgerShapes::entry);
  }

  @Post("/verify")
  HttpResponse<byte[]> verify(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ);
    return Replies.ok(LedgerShapes.verification(call.tenant().ledger().verify()));
  }
}
