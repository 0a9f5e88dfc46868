package dev.varve.tenancy.spi;

import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Usage;
import java.time.Instant;
import java.util.Map;

/** A {@link TenantInfo} as a value. */
public record TenantInfoValue(
    String name, Instant createdAt, String createdBy, Map<String, String> settings, Usage usage)
    implements TenantInfo {}
