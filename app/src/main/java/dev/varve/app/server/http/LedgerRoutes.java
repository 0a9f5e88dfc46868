package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.LEDGER_EXPIRE;
import static dev.varve.app.server.auth.Scope.LEDGER_READ;

import dev.varve.Tenant;
import dev.varve.app.json.CheckpointResponse;
import dev.varve.app.json.ExpiredEntriesResponse;
import dev.varve.app.json.LedgerKeyResponse;
import dev.varve.app.json.LedgerPageResponse;
import dev.varve.app.json.LedgerTextParser;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.PeaksResponse;
import dev.varve.app.json.ProofResponse;
import dev.varve.app.json.VerificationResponse;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.spi.LedgerQueryParser;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * HTTP routes that list, verify and expire a tenant's ledger entries, and that return its
 * checkpoints, keys and proofs.
 */
@Controller("/v1/ledger")
@JsonRoutes
@Tag(name = "ledger")
final class LedgerRoutes {
  /** List the ledger's entries. A filtered page may be short, or empty, while more follow. */
  @Get
  @RequiresScope(LEDGER_READ)
  LedgerPageResponse listEntries(
      @RequestAttribute Tenant tenant,
      @Nullable @QueryValue Long from,
      @Nullable @QueryValue Long to,
      @Nullable @QueryValue List<String> type,
      @Nullable @QueryValue String actor,
      @Nullable @QueryValue String table,
      @Schema(format = "date-time") @Nullable @QueryValue String since,
      @Schema(format = "date-time") @Nullable @QueryValue String until,
      @QueryValue boolean desc,
      @QueryValue("page_size") int pageSize,
      @Nullable @QueryValue String cursor) {
    LedgerQuery query =
        query(from, to, type, since, until).actor(actor).table(table).descending(desc);
    return page(tenant.ledger(), query.pageSize(pageSize).after(cursor));
  }

  static LedgerQuery query(
      @Nullable Long from,
      @Nullable Long to,
      @Nullable List<String> types,
      @Nullable String since,
      @Nullable String until) {
    return LedgerQueryParser.parse(types == null ? List.of() : types, since, until)
        .between(from == null ? 1 : from, to == null ? Long.MAX_VALUE : to);
  }

  static LedgerPageResponse page(Ledger ledger, LedgerQuery query) {
    return LedgerPageResponse.of(ledger.page(query), ledger.size());
  }

  /** Verify the ledger, against a checkpoint if one is sent. A broken ledger is a 200 too. */
  @Post("/verify")
  @RequiresScope(LEDGER_READ)
  VerificationResponse verifyLedger(
      @RequestAttribute Tenant tenant, @Nullable @Body CheckpointBody body) {
    Ledger ledger = tenant.ledger();
    Checkpoint checkpoint = body == null ? null : body.checkpoint();
    return VerificationResponse.of(
        checkpoint == null
            ? ledger.verify()
            : Auditor.trusting(ledger.keys()).verifyLedger(ledger, checkpoint));
  }

  /** Get a signed checkpoint. */
  @Get("/checkpoint")
  @RequiresScope(LEDGER_READ)
  CheckpointResponse getCheckpoint(@RequestAttribute Tenant tenant) {
    return CheckpointResponse.of(tenant.ledger().checkpoint());
  }

  /** List the keys that sign checkpoints, newest first. */
  @Get("/keys")
  @RequiresScope(LEDGER_READ)
  PageResponse<LedgerKeyResponse> listLedgerKeys(@RequestAttribute Tenant tenant) {
    return PageResponse.of(tenant.ledger().keys(), LedgerKeyResponse::of);
  }

  /** Prove an entry (seq), or that the ledger has only grown (since_size). */
  @Get("/proof")
  @RequiresScope(LEDGER_READ)
  ProofResponse getProof(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "2") @Nullable @QueryValue Long seq,
      @Nullable @QueryValue("since_size") Long sinceSize,
      @QueryValue long size) {
    if (seq != null && sinceSize == null) {
      return ProofResponse.of(tenant.ledger().proveInclusion(seq, size));
    }
    if (seq == null && sinceSize != null) {
      return ProofResponse.of(tenant.ledger().proveConsistency(sinceSize, size));
    }
    throw Errors.invalid(
        "make a proof", "it is of one entry or since one size", "Give either seq or since_size");
  }

  /** Get the tree's peaks at a size, for an export that starts after it. */
  @Get("/peaks")
  @RequiresScope(LEDGER_READ)
  PeaksResponse getPeaks(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "3", required = true) @QueryValue long size) {
    return new PeaksResponse(size, tenant.ledger().peaks(size));
  }

  /** Remove the entries that are past retention. */
  @Post("/expire")
  @RequiresScope(LEDGER_EXPIRE)
  ExpiredEntriesResponse expireEntries(@RequestAttribute Tenant tenant) {
    return new ExpiredEntriesResponse(tenant.ledger().expire());
  }

  /** A checkpoint as its signed text or as its JSON. An empty object gives none. */
  record CheckpointBody(@Nullable Checkpoint checkpoint) {
    static CheckpointBody parse(String text) {
      return new CheckpointBody(
          text.strip().equals("{}") ? null : LedgerTextParser.parseCheckpoint(text));
    }
  }
}
