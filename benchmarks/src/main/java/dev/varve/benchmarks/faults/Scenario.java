package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.lab.Backend;
import java.util.Locale;

/** Every fault, and where it applies. */
enum Scenario {
  KILL,
  OUTAGE,
  SYNC_FAILOVER,
  ASYNC_FAILOVER,
  CLUSTER_KILL,
  SHARED_TENANT,
  CUT_DATABASE,
  CUT_CLIENT,
  FULL_DISK,
  READ_ONLY,
  DAMAGE,
  FOREIGN,
  NEWER_FORMAT,
  CLOCK,
  LIMITS,
  SLOW_CLIENTS,
  SOAK;

  String run(Stage stage) throws Exception {
    return switch (this) {
      case KILL -> Kills.run(stage);
      case OUTAGE -> Outages.run(stage);
      case SYNC_FAILOVER -> SynchronousFailover.run(stage);
      case ASYNC_FAILOVER -> AsynchronousFailover.run(stage);
      case CLUSTER_KILL -> ClusterKills.run(stage);
      case SHARED_TENANT -> SharedTenant.run(stage);
      case CUT_DATABASE -> Cuts.ofDatabase(stage);
      case CUT_CLIENT -> Cuts.ofClients(stage);
      case FULL_DISK -> Disks.full(stage);
      case READ_ONLY -> Disks.readOnly(stage);
      case DAMAGE -> Damage.run(stage);
      case FOREIGN -> Strangers.foreign(stage);
      case NEWER_FORMAT -> Strangers.newer(stage);
      case CLOCK -> Clocks.run(stage);
      case LIMITS -> Excess.run(stage);
      case SLOW_CLIENTS -> Stragglers.run(stage);
      case SOAK -> Soak.run(stage);
    };
  }

  boolean appliesTo(Backend backend) {
    return switch (this) {
      case OUTAGE, CUT_DATABASE -> backend != Backend.SQLITE;
      case SYNC_FAILOVER, ASYNC_FAILOVER -> backend == Backend.POSTGRES;
      case CLUSTER_KILL, SHARED_TENANT -> backend == Backend.FDB;
      case READ_ONLY -> backend != Backend.FDB;
      case DAMAGE -> backend == Backend.SQLITE;
      default -> true;
    };
  }

  /** The short form runs on SQLite whatever can, and on the servers what is special to them. */
  boolean isInShortForm(Backend backend) {
    // Slow clients take a minute to be dismissed.
    return this != SLOW_CLIENTS
        && (backend == Backend.SQLITE || this == KILL || !appliesTo(Backend.SQLITE));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
