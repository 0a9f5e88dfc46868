package dev.varve.spi;

import dev.varve.Varve;

/**
 * A {@link Varve} that returns its tenants as {@link RecordTenant}s, which expose low-level row
 * access.
 */
public interface RecordVarve extends Varve {
  @Override
  RecordTenant tenant(String name);

  @Override
  RecordVarve as(String name);

  /**
   * The same store and actor. Ledger entries also record that the actor claims to act for this
   * user.
   */
  RecordVarve onBehalfOf(String endUser);
}
