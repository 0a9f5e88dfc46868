package dev.varve.spi;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Applies retention to every tenant that has set one. One tenant's failure is reported, and does
 * not hold up the others.
 */
public final class RetentionSweep {
  private final Varve varve;
  private final BooleanSupplier stopped;

  /**
   * The sweep acts as the system, whoever starts it.
   *
   * @param stopped asked before each tenant; true ends the sweep
   */
  public RetentionSweep(Varve varve, BooleanSupplier stopped) {
    this.varve = varve.as(LedgerActor.SYSTEM.name());
    this.stopped = stopped;
  }

  /** Removes the ledger entries that are past their tenant's retention class. */
  public void expireLedgers(BiConsumer<String, RuntimeException> failures) {
    forEachTenantWith(TenantSetting.RETENTION_CLASS, tenant -> tenant.ledger().expire(), failures);
  }

  /** Removes the readings that are past their tenant's retention in days. */
  public void expireTelemetry(BiConsumer<String, RuntimeException> failures) {
    forEachTenantWith(
        TenantSetting.BUFFER_RETENTION_DAYS, tenant -> tenant.telemetry().expire(), failures);
  }

  private void forEachTenantWith(
      TenantSetting<?> setting,
      Consumer<Tenant> expiry,
      BiConsumer<String, RuntimeException> failures) {
    varve
        .tenants()
        .list()
        .takeWhile(tenant -> !stopped.getAsBoolean())
        .filter(tenant -> tenant.settings().containsKey(setting.name()))
        .map(TenantInfo::name)
        .forEach(
            name -> {
              try {
                expiry.accept(varve.tenant(name));
              } catch (RuntimeException failure) {
                failures.accept(name, failure);
              }
            });
  }
}
