package dev.varve.spi;

import dev.varve.Varve;

/** A {@link Varve} whose tenants also offer the operations that their tables are built on. */
public interface RecordVarve extends Varve {
  @Override
  RecordTenant tenant(String name);

  @Override
  RecordVarve as(String name);
}
