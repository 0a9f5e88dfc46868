package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.LEDGER_READ;
import static dev.varve.app.server.auth.Scope.RECORDS_ERASE;
import static dev.varve.app.server.auth.Scope.RECORDS_READ;

import dev.varve.Tenant;
import dev.varve.app.json.ChangePageResponse;
import dev.varve.app.json.ErasureResponse;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.ProofResponse;
import dev.varve.app.json.RowVersionResponse;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.operations.WaitingReaders;
import dev.varve.audit.AsOf;
import dev.varve.audit.ChangeFeed;
import dev.varve.audit.ChangePage;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** HTTP routes for the history, the proof and the erasure of a row, and for the change feed. */
@Controller("/v1")
@JsonRoutes
@Tag(name = "audit")
final class AuditRoutes {
  private static final String TABLE = "/tables" + TableRoutes.TABLE;
  private static final String KEY = "/{key:.+}";

  private final WaitingReaders readers;
  private final RequestAuthorizer authorizer;

  AuditRoutes(WaitingReaders readers, RequestAuthorizer authorizer) {
    this.readers = readers;
    this.authorizer = authorizer;
  }

  /** List a row's versions, oldest first. The key has one path segment for each of its columns. */
  @Get(TABLE + "/versions" + KEY)
  @RequiresScope(RECORDS_READ)
  PageResponse<RowVersionResponse> getRowHistory(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "people") String table,
      @RequestAttribute RowKey key,
      @QueryValue("page_size") int pageSize,
      @Nullable @QueryValue String cursor) {
    return PageResponse.of(
        tenant.audit(table).historyPage(List.of(key.toArray()), pageSize, cursor),
        RowVersionResponse::of);
  }

  /** List the versions of a row whose key a path cannot carry. */
  @Get(TABLE + "/versions")
  @RequiresScope(RECORDS_READ)
  PageResponse<RowVersionResponse> getRowHistoryByParameters(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "people") String table,
      @RequestAttribute RowKey key,
      @QueryValue("page_size") int pageSize,
      @Nullable @QueryValue String cursor) {
    return getRowHistory(tenant, table, key, pageSize, cursor);
  }

  /** Prove a row's newest version, or the one that it had as of an entry or a time. */
  @Get(TABLE + "/proof" + KEY)
  @RequiresScope({RECORDS_READ, LEDGER_READ})
  ProofResponse proveRow(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "people") String table,
      @RequestAttribute RowKey key,
      @Nullable @QueryValue("as_of") String asOf,
      @QueryValue long size) {
    AsOf when = asOf == null ? AsOf.latest() : AsOf.parse(asOf);
    return ProofResponse.of(tenant.audit(table).proveAsOf(when, size, key.toArray()));
  }

  /** Prove a row whose key a path cannot carry. */
  @Get(TABLE + "/proof")
  @RequiresScope({RECORDS_READ, LEDGER_READ})
  ProofResponse proveRowByParameters(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "people") String table,
      @RequestAttribute RowKey key,
      @Nullable @QueryValue("as_of") String asOf,
      @QueryValue long size) {
    return proveRow(tenant, table, key, asOf, size);
  }

  /** Erase a row with all its traces. */
  @Post(TABLE + "/erase" + KEY)
  @RequiresScope(RECORDS_ERASE)
  ErasureResponse eraseRow(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "people") String table,
      @RequestAttribute RowKey key) {
    return ErasureResponse.of(table, key.values(), tenant.audit(table).erase(key.toArray()));
  }

  /** Erase a row whose key a path cannot carry. */
  @Post(TABLE + "/erase")
  @RequiresScope(RECORDS_ERASE)
  ErasureResponse eraseRowByParameters(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "people") String table,
      @RequestAttribute RowKey key) {
    return eraseRow(tenant, table, key);
  }

  /**
   * Read the change feed from a ledger entry on. With no change yet, wait up to 30 seconds for one.
   */
  @Get("/changes")
  @RequiresScope(RECORDS_READ)
  ChangePageResponse readChanges(
      HttpRequest<?> request,
      @RequestAttribute Tenant tenant,
      @Nullable @QueryValue List<String> table,
      @QueryValue long from,
      @QueryValue("wait") int waitSeconds) {
    ChangeFeed feed = tenant.changes(table == null ? new String[0] : table.toArray(String[]::new));
    ChangePage page =
        readers.page(tenant.name(), feed, from, Duration.ofSeconds(waitSeconds), () -> false);
    // The token may have expired during the wait, or its tenant's name may have been reused.
    authorizer.revalidate(request.getHeaders().get(HttpHeaders.AUTHORIZATION));
    return ChangePageResponse.of(page);
  }
}
