package dev.varve.app.server.http;

import dev.varve.app.json.JsonMap;
import dev.varve.app.json.LedgerJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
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
  private final RequestAuthorizer authorizer;

  LedgerRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(
            authorizer, request, Scope.LEDGER_READ, "from", "to", "page_size", "cursor");
    return page(tenantRequest.tenant().ledger(), tenantRequest.target());
  }

  static HttpResponse<byte[]> page(Ledger ledger, RequestTarget target) {
    Page<LedgerEntry> page =
        ledger.page(
            target.count("from", 1),
            target.count("to", Long.MAX_VALUE),
            target.pageSize(),
            target.text("cursor"));
    return Replies.ok(Replies.map(page, LedgerJsonMapper::entry).with("size", ledger.size()));
  }

  @Post("/verify")
  HttpResponse<byte[]> verify(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.LEDGER_READ);
    Ledger ledger = tenantRequest.tenant().ledger();
    String body = tenantRequest.body();
    return Replies.ok(
        LedgerJsonMapper.verification(
            body.isBlank() || body.strip().equals("{}")
                ? ledger.verify()
                : Auditor.trusting(ledger.keys())
                    .verifyLedger(ledger, LedgerJsonMapper.parseCheckpoint(body))));
  }

  @Get("/checkpoint")
  HttpResponse<byte[]> checkpoint(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.LEDGER_READ);
    return Replies.ok(LedgerJsonMapper.checkpoint(tenantRequest.tenant().ledger().checkpoint()));
  }

  @Get("/keys")
  HttpResponse<byte[]> keys(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.LEDGER_READ);
    return Replies.page(
        Page.of(tenantRequest.tenant().ledger().keys(), null), LedgerJsonMapper::key);
  }

  @Get("/proof")
  HttpResponse<byte[]> proof(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.LEDGER_READ, "seq", "since_size", "size");
    RequestTarget target = tenantRequest.target();
    long seq = target.count("seq", -1);
    long since = target.count("since_size", -1);
    if ((seq < 0) == (since < 0)) {
      throw Errors.invalid(
          "make a proof", "it is of one entry or since one size", "Give either seq or since_size");
    }
    Ledger ledger = tenantRequest.tenant().ledger();
    long size = target.count("size", 0);
    return Replies.ok(
        LedgerJsonMapper.proof(
            seq < 0 ? ledger.proveConsistency(since, size) : ledger.proveInclusion(seq, size)));
  }

  @Get("/peaks")
  HttpResponse<byte[]> peaks(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.LEDGER_READ, "size");
    long size = tenantRequest.target().count("size", 0);
    return Replies.ok(
        JsonMap.of("size", size).with("peaks", tenantRequest.tenant().ledger().peaks(size)));
  }

  @Post("/expire")
  HttpResponse<byte[]> expire(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.LEDGER_EXPIRE);
    return Replies.ok(JsonMap.of("expired", tenantRequest.tenant().ledger().expire()));
  }
}
