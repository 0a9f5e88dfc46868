package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.TENANTS_READ;

import dev.varve.Varve;
import dev.varve.app.json.LedgerPageResponse;
import dev.varve.app.json.VerificationResponse;
import dev.varve.ledger.LedgerQuery;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * HTTP routes that list and verify the operators' ledger, which records what was done to tenants.
 */
@Controller("/v1/admin/ledger")
@JsonRoutes
@Tag(name = "admin")
final class AdminLedgerRoutes {
  /** List the operators' ledger. */
  @Get
  @RequiresScope(TENANTS_READ)
  LedgerPageResponse listAdminEntries(
      @RequestAttribute Varve varve,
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
        LedgerRoutes.query(from, to, type, since, until).actor(actor).table(table).descending(desc);
    return LedgerRoutes.page(varve.adminLedger(), query.pageSize(pageSize).after(cursor));
  }

  /** Verify the operators' ledger. */
  @Post("/verify")
  @RequiresScope(TENANTS_READ)
  VerificationResponse verifyAdminLedger(@RequestAttribute Varve varve) {
    return VerificationResponse.of(varve.adminLedger().verify());
  }
}
