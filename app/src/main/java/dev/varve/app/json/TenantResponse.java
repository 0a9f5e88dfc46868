package dev.varve.app.json;

import dev.varve.tenancy.TenantInfo;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.Map;

/**
 * A tenant, with its settings and usage.
 *
 * @param tenant the tenant's name
 * @param createdAt when it was created
 * @param createdBy who created it
 * @param settings its settings by name
 * @param usage what it stores
 */
@Schema(name = "Tenant")
public record TenantResponse(
    String tenant,
    Instant createdAt,
    String createdBy,
    Map<String, String> settings,
    UsageResponse usage) {
  public static TenantResponse of(TenantInfo tenant) {
    return new TenantResponse(
        tenant.name(),
        tenant.createdAt(),
        tenant.createdBy(),
        tenant.settings(),
        UsageResponse.of(tenant.usage()));
  }
}
