package dev.varve.internal;

import dev.varve.audit.TableAudit;
import dev.varve.audit.internal.StoredTableAudit;
import dev.varve.audit.internal.VersionExpiry;
import dev.varve.backup.internal.BackupStore;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.internal.NewTenantTables;
import dev.varve.catalog.internal.SchemaSnapshots;
import dev.varve.catalog.internal.StoredCatalog;
import dev.varve.catalog.internal.TableMaintenance;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.catalog.internal.fleet.FleetParts;
import dev.varve.catalog.internal.fleet.StoredFleet;
import dev.varve.commit.internal.AdminLedgerAccess;
import dev.varve.commit.internal.GroupCommitter;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.VarveException;
import dev.varve.jobs.internal.DailySweep;
import dev.varve.jobs.internal.JobStore;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.internal.CheckpointSigner;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.StoredLedger;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.records.internal.RowBackfill;
import dev.varve.records.internal.SortedRunCache;
import dev.varve.records.internal.StoredRecords;
import dev.varve.records.internal.TableBindingCache;
import dev.varve.records.spi.TableRef;
import dev.varve.records.spi.TenantRows;
import dev.varve.records.spi.ValueConverters;
import dev.varve.rollout.internal.StoredEvents;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.StoreFailures;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.spi.TenantNames;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Wires up one open store: owns the committer and the caches that all tenants share, and builds
 * each tenant's catalog, rows, events and ledger on demand. It keeps no object per tenant.
 */
public final class EmbeddedEngine implements AutoCloseable {
  private final Store store;
  private final Time time;
  private final BackupStore backupStore;
  private final @Nullable Signer signer;
  private final ValueConverters converters;
  private final GroupCommitter committer;
  private final TableStateReader tables;
  private final RuleSetTexts texts = new RuleSetTexts();
  private final TableBindingCache bindings;
  private final FleetParts fleet;
  private final SortedRunCache runs = new SortedRunCache();
  private final AtomicBoolean queuedAdminEntries = new AtomicBoolean();

  public EmbeddedEngine(
      Store store,
      Time time,
      Randomness randomness,
      Observer observer,
      @Nullable Signer signer,
      ValueConverters converters) {
    this.signer = signer;
    this.converters = converters;
    this.store = store;
    this.time = time;
    backupStore = new BackupStore(store, time, randomness);
    committer = new GroupCommitter(store, time, randomness, observer);
    tables = new TableStateReader(new SchemaSnapshots());
    bindings = new TableBindingCache(tables);
    fleet =
        new FleetParts(
            (partition, actor) -> new TenantHandle(partition, actor, store, committer, time),
            this::catalog,
            tables,
            new NewTenantTables(tables),
            new JobStore(store, time),
            time);
  }

  TenantHandle system() {
    return system(LedgerActor.SYSTEM);
  }

  private TenantHandle system(LedgerActor actor) {
    return new TenantHandle(Partition.SYSTEM, actor, store, committer, time);
  }

  /** Throws unless the store takes writes now, and can make them durable. It changes nothing. */
  void checkWritable() {
    try {
      store.write(
          Set.of(),
          all -> new TenantView(Partition.SYSTEM, all).isEmpty(Keyspace.Family.FORMAT.all()));
    } catch (StoreException failure) {
      throw StoreFailures.translate(failure);
    }
    system().readDurable(view -> view.isEmpty(Keyspace.Family.FORMAT.all()));
  }

  public BackupStore backupStore() {
    return backupStore;
  }

  TableStateReader tables() {
    return tables;
  }

  public AdminLedgerAccess adminLedger() {
    return new AdminLedgerAccess(system());
  }

  /** Notes that this process may leave an entry in the admin ledger's queue. */
  void noteAdminEntry() {
    queuedAdminEntries.set(true);
  }

  Ledger ledger(LedgerAccess tenant) {
    return new StoredLedger(tenant, checkpointSigner(LedgerActor.SYSTEM), VersionExpiry::run);
  }

  CheckpointSigner checkpointSigner(LedgerActor actor) {
    return new CheckpointSigner(system(actor), signer);
  }

  TenantHandle handle(String tenant, LedgerActor actor) {
    return new TenantHandle(TenantNames.partition(tenant), actor, store, committer, time);
  }

  Catalog catalog(TenantHandle tenant) {
    return new StoredCatalog(
        tenant, tables, tableMaintenance(tenant), table -> replayAfterChange(tenant, table));
  }

  private void replayAfterChange(TenantHandle tenant, String table) {
    if (tenant.reader().get(Keyspace.queue(table)) != null) {
      events(tenant).queues().catchUp(table);
    }
  }

  StoredEvents events(TenantHandle tenant) {
    return new StoredEvents(tenant, handle(tenant.name(), LedgerActor.SYSTEM), tables);
  }

  RuleSetTexts texts() {
    return texts;
  }

  public StoredFleet fleet(LedgerActor actor) {
    return new StoredFleet(fleet, actor);
  }

  NewTenantTables newTenantTables() {
    return fleet.newTenants();
  }

  public JobStore jobs() {
    return fleet.jobs();
  }

  public DailySweep dailySweep(String job) {
    return new DailySweep(job, fleet.jobs(), system().reader(), time);
  }

  TableMaintenance tableMaintenance(TenantHandle tenant) {
    return new TableMaintenance(tenant, tables, new RowBackfill());
  }

  TableAudit audit(TenantHandle tenant, String table) {
    return new StoredTableAudit(
        tenant, tables, ledger(tenant), tableMaintenance(tenant), new TableRef(table, null));
  }

  TenantRows rows(TenantHandle tenant) {
    return new TenantRows(new StoredRecords(tenant, bindings, runs), time, converters);
  }

  @Override
  public void close() {
    fleet.jobs().close();
    try {
      if (queuedAdminEntries.getAndSet(false)) {
        adminLedger().appendQueuedEntries();
      }
    } catch (VarveException failure) {
      // The entries stay queued for the admin ledger's next reader, which also reports any damage.
    } finally {
      committer.close();
      store.close();
    }
  }
}
