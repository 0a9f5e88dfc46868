package dev.varve.tenancy;

import dev.varve.paging.Page;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tenants of a store. Every new store has one, named {@code default}. */
public interface Tenants {
  /**
   * Creates a tenant, and starts its ledger.
   *
   * @param name matches {@code [a-z0-9][a-z0-9._-]{0,62}}
   * @throws dev.varve.error.VarveException {@code already_exists} if the name is taken
   */
  TenantInfo create(String name);

  /** Describes a tenant, or throws {@code not_found}. */
  TenantInfo describe(String name);

  /**
   * Changes some of a tenant's settings, all or none, with a ledger entry unless nothing differs.
   *
   * @param settings values by name, such as {@code retention_class}; an empty value restores the
   *     default
   * @throws dev.varve.error.VarveException {@code invalid_argument} for an unknown name or a bad
   *     value
   */
  TenantInfo set(String name, Map<String, String> settings);

  /**
   * Deletes a tenant with all its data and its ledger. It is gone for every caller from the first
   * step, and its keys are then removed in batches. If the removal is interrupted, calling this
   * again or {@code Varve.finishBackfills} resumes it, and until then the name cannot be used.
   *
   * @throws dev.varve.error.VarveException {@code not_found} if there is no such tenant
   */
  void delete(String name);

  /** One page of the tenants by name, from the start if {@code cursor} is null. */
  Page<TenantInfo> page(@Nullable String cursor);

  /**
   * One page of the tenants whose names contain this text, in any letter case. A page tests a
   * bounded number of names, so it may be short, or empty, while more follow.
   */
  Page<TenantInfo> search(String text, @Nullable String cursor);

  /** Every tenant by name, fetched as the stream is read. */
  default Stream<TenantInfo> list() {
    return Page.stream(page(null), this::page);
  }
}
