package dev.varve.spi;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.error.VarveException;
import dev.varve.internal.EmbeddedEngine;
import dev.varve.internal.EmbeddedVarve;
import dev.varve.jobs.internal.DailySweep;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.AllTenantsView;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Applies retention to every tenant that has set one. The servers of a store share each sweep by
 * ranges of tenants, and continue one that a killed server left. The first call starts a sweep
 * unless one is under way, and a later call does so if the last began a day ago. One tenant's
 * failure is reported, and does not hold up the others.
 */
public final class RetentionSweep {
  private final Varve varve;
  private final BooleanSupplier stopped;
  private final DailySweep ledgers;
  private final DailySweep telemetry;

  /**
   * The sweep acts as the system, whoever starts it.
   *
   * @param varve an embedded store
   * @param stopped asked after each tenant; true ends the sweep
   */
  public RetentionSweep(Varve varve, BooleanSupplier stopped) {
    this.varve = varve.as(LedgerActor.SYSTEM.name());
    this.stopped = stopped;
    EmbeddedEngine engine = ((EmbeddedVarve) varve).engine();
    ledgers = engine.dailySweep("expire-ledgers");
    telemetry = engine.dailySweep("expire-readings");
  }

  /** Removes the ledger entries that are past their tenant's retention class. */
  public void expireLedgers(BiConsumer<String, RuntimeException> failures) {
    ledgers.run(
        new Expiry(
            varve, TenantSetting.RETENTION_CLASS, tenant -> tenant.ledger().expire(), failures),
        stopped);
  }

  /** Removes the readings that are past their tenant's retention in days. */
  public void expireTelemetry(BiConsumer<String, RuntimeException> failures) {
    telemetry.run(
        new Expiry(
            varve,
            TenantSetting.BUFFER_RETENTION_DAYS,
            tenant -> tenant.telemetry().expire(),
            failures),
        stopped);
  }

  private record Expiry(
      Varve varve,
      TenantSetting<?> setting,
      Consumer<Tenant> work,
      BiConsumer<String, RuntimeException> failures)
      implements DailySweep.Visitor {
    @Override
    public List<Partition> select(AllTenantsView all, List<Partition> tenants) {
      all.prefetch(tenants, tenant -> List.of(Keyspace.SETTINGS));
      return tenants.stream().filter(tenant -> mayHaveSetting(all.of(tenant))).toList();
    }

    private boolean mayHaveSetting(TenantView tenant) {
      try {
        return TenantSettings.read(tenant).find(setting).isPresent();
      } catch (VarveException damaged) {
        // The visit reports it.
        return true;
      }
    }

    @Override
    public void visit(Partition tenant) {
      try {
        work.accept(varve.tenant(tenant.name()));
      } catch (RuntimeException failure) {
        failures.accept(tenant.name(), failure);
      }
    }
  }
}
