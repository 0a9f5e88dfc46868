package dev.varve;

import dev.varve.backup.internal.Site;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.internal.Chores;
import dev.varve.catalog.internal.Snapshots;
import dev.varve.catalog.internal.StoredCatalog;
import dev.varve.catalog.internal.StoredFleet;
import dev.varve.catalog.internal.Tables;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.internal.Actor;
import dev.varve.ledger.internal.Committer;
import dev.varve.ledger.internal.Notary;
import dev.varve.ledger.internal.StoredLedger;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.records.internal.Bindings;
import dev.varve.records.internal.Records;
import dev.varve.records.internal.RowBackfill;
import dev.varve.records.internal.SortedRuns;
import dev.varve.records.internal.StoredRecords;
import dev.varve.rollout.internal.StoredEvents;
import dev.varve.telemetry.internal.buffer.RuleTexts;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.StoreFailures;
import dev.varve.tenancy.internal.TenantNames;
import dev.varve.tenancy.internal.TenantView;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Wires up one open store: owns the committer and the caches that all tenants share, and builds
 * each tenant's catalog, rows, events and ledger on demand. It keeps no object per tenant.
 */
final class Engine implements AutoCloseable {
  private final Store store;
  private final Time time;
  private final Site site;
  private final @Nullable Signer signer;
  private final Committer committer;
  private final Tables tables;
  private final RuleTexts ruleTexts = new RuleTexts();
  private final Bindings bindings;
  private final SortedRuns runs = new SortedRuns();

  Engine(
      Store store, Time time, Randomness randomness, Observer observer, @Nullable Signer signer) {
    this.signer = signer;
    this.store = store;
    this.time = time;
    site = new Site(store, time, randomness);
    committer = new Committer(store, time, randomness, observer);
    tables = new Tables(new Snapshots());
    bindings = new Bindings(tables);
  }

  TenantHandle system() {
    return system(Actor.SYSTEM);
  }

  private TenantHandle system(Actor actor) {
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

  Site site() {
    return site;
  }

  Tables tables() {
    return tables;
  }

  Ledger ledger(TenantHandle tenant) {
    return new StoredLedger(tenant, notary(Actor.SYSTEM));
  }

  Notary notary(Actor actor) {
    return new Notary(system(actor), signer);
  }

  TenantHandle handle(String tenant, Actor actor) {
    return new TenantHandle(TenantNames.partition(tenant), actor, store, committer, time);
  }

  Catalog catalog(TenantHandle tenant) {
    return new StoredCatalog(
        tenant, tables, chores(tenant), table -> replayAfterChange(tenant, table));
  }

  private void replayAfterChange(TenantHandle tenant, String table) {
    if (tenant.reader().get(Keyspace.queue(table)) != null) {
      events(tenant).backlog().catchUp(table);
    }
  }

  StoredEvents events(TenantHandle tenant) {
    return new StoredEvents(tenant, handle(tenant.name(), Actor.SYSTEM), tables);
  }

  RuleTexts ruleTexts() {
    return ruleTexts;
  }

  Fleet fleet(Actor actor) {
    return new StoredFleet(system(actor), tables, tenant -> handle(tenant, actor), this::catalog);
  }

  Chores chores(TenantHandle tenant) {
    return new Chores(tenant, tables, new RowBackfill());
  }

  Records records(TenantHandle tenant) {
    return new Records(new StoredRecords(tenant, bindings, runs), time);
  }

  @Override
  public void close() {
    committer.close();
    store.close();
  }
}
