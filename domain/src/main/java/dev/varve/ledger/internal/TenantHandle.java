package dev.varve.ledger.internal;

import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.tenancy.internal.TenantReader;
import dev.varve.tenancy.internal.TenantView;
import java.util.function.Function;

/** One actor's way to one tenant. Code above the ledger gets this, and never the store. */
public final class TenantHandle {
  private final Partition partition;
  private final Actor actor;
  private final TenantReader reader;
  private final Committer committer;
  private final Time time;

  public TenantHandle(
      Partition partition, Actor actor, Store store, Committer committer, Time time) {
    this.partition = partition;
    this.actor = actor;
    this.reader = new TenantReader(store, time, partition);
    this.committer = committer;
    this.time = time;
  }

  public String name() {
    return partition.name();
  }

  public Time time() {
    return time;
  }

  public TenantReader reader() {
    return reader;
  }

  /** See {@link TenantReader#read}. */
  public <T> T read(Function<TenantView, T> work) {
    return reader.read(work);
  }

  /** See {@link Committer#commit}. */
  public <T> T commit(Change<T> change) {
    return committer.commit(partition, actor, change);
  }
}
