package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.LedgerShapes;
import dev.varve.app.json.Shape;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.Auditor;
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
    return Replies.ok(Replies.shape(page, LedgerShapes::entry).with("size", ledger.size()));
  }

  @Post("/verify")
  HttpResponse<byte[]> verify(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ);
    Ledger ledger = call.tenant().ledger();
    String body = call.body();
    return Replies.ok(
        LedgerShapes.verification(
            body.isBlank() || body.strip().equals("{}")
                ? ledger.verify()
                : Auditor.trusting(ledger.keys())
                    .verifyLedger(ledger, LedgerShapes.parseCheckpoint(body))));
  }

  @Get("/checkpoint")
  HttpResponse<byte[]> checkpoint(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ);
    return Replies.ok(LedgerShapes.checkpoint(call.tenant().ledger().checkpoint()));
  }

  @Get("/keys")
  HttpResponse<byte[]> keys(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ);
    return Replies.page(Page.of(call.tenant().ledger().keys(), null), LedgerShapes::key);
  }

  @Get("/proof")
  HttpResponse<byte[]> proof(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ, "seq", "since_size", "size");
    Target target = call.target();
    long seq = target.count("seq", -1);
    long since = target.count("since_size", -1);
    if ((seq < 0) == (since < 0)) {
      throw Errors.invalid(
          "make a proof", "it is of one entry or since one size", "Give either seq or since_size");
    }
    Ledger ledger = call.tenant().ledger();
    long size = target.count("size", 0);
    return Replies.ok(
        LedgerShapes.proof(
            seq < 0 ? ledger.proveConsistency(since, size) : ledger.proveInclusion(seq, size)));
  }

  @Get("/peaks")
  HttpResponse<byte[]> peaks(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_READ, "size");
    long size = call.target().count("size", 0);
    return Replies.ok(Shape.of("size", size).with("peaks", call.tenant().ledger().peaks(size)));
  }

  @Post("/expire")
  HttpResponse<byte[]> expire(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.LEDGER_EXPIRE);
    return Replies.ok(Shape.of("expired", call.tenant().ledger().expire()));
  }
}
