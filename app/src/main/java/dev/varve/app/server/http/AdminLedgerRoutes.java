package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.TENANTS_READ;

import dev.varve.Varve;
import dev.varve.app.json.LedgerPageResponse;
import dev.varve.app.json.VerificationResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.tags.Tag;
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
      @QueryValue("page_size") int pageSize,
      @Nullable @QueryValue String cursor) {
    return LedgerRoutes.page(varve.adminLedger(), from, to, pageSize, cursor);
  }

  /** Verify the operators' ledger. */
  @Post("/verify")
  @RequiresScope(TENANTS_READ)
  VerificationResponse verifyAdminLedger(@RequestAttribute Varve varve) {
    return VerificationResponse.of(varve.adminLedger().verify());
  }
}
