package dev.varve.tenancy;

import java.time.Instant;

/** A tenant as the store knows it. */
public interface TenantInfo {
  String name();

  Instant createdAt();

  String createdBy();
}
