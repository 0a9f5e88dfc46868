package dev.varve.app.json;

import dev.varve.tenancy.TenantInfo;

/** Tenants as JSON. */
public final class TenantShapes {
  private TenantShapes() {}

  public static Shape tenant(TenantInfo tenant) {
    return Shape.of("tenant", tenant.name())
        .with("created_at", tenant.createdAt())
        .with("created_by", tenant.createdBy());
  }
}
