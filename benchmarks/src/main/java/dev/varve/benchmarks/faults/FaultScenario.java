package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import java.util.Locale;

/** The fault scenarios, and the backends that each applies to. */
enum FaultScenario {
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
  ROLLOUT,
  SOAK;

  String run(ScenarioContext scenarioContext) throws Exception {
    return switch (this) {
      case KILL -> ServiceKillScenario.run(scenarioContext);
      case OUTAGE -> DatabaseOutageScenario.run(scenarioContext);
      case SYNC_FAILOVER -> SynchronousFailoverScenario.run(scenarioContext);
      case ASYNC_FAILOVER -> AsynchronousFailoverScenario.run(scenarioContext);
      case CLUSTER_KILL -> ClusterKillScenario.run(scenarioContext);
      case SHARED_TENANT -> SharedTenantScenario.run(scenarioContext);
      case CUT_DATABASE -> ConnectionCutScenarios.ofDatabase(scenarioContext);
      case CUT_CLIENT -> ConnectionCutScenarios.ofClients(scenarioContext);
      case FULL_DISK -> DiskFaultScenarios.full(scenarioContext);
      case READ_ONLY -> DiskFaultScenarios.readOnly(scenarioContext);
      case DAMAGE -> FileCorruptionScenario.run(scenarioContext);
      case FOREIGN -> IncompatibleStoreScenarios.foreign(scenarioContext);
      case NEWER_FORMAT -> IncompatibleStoreScenarios.newer(scenarioContext);
      case CLOCK -> ClockStepScenario.run(scenarioContext);
      case LIMITS -> RequestLimitScenario.run(scenarioContext);
      case SLOW_CLIENTS -> SlowClientScenario.run(scenarioContext);
      case ROLLOUT -> RolloutScenario.run(scenarioContext);
      case SOAK -> SoakScenario.run(scenarioContext);
    };
  }

  boolean appliesTo(BenchmarkBackend backend) {
    return switch (this) {
      case OUTAGE, CUT_DATABASE -> backend != BenchmarkBackend.SQLITE;
      case SYNC_FAILOVER, ASYNC_FAILOVER -> backend == BenchmarkBackend.POSTGRES;
      case CLUSTER_KILL, SHARED_TENANT -> backend == BenchmarkBackend.FDB;
      case READ_ONLY -> backend != BenchmarkBackend.FDB;
      case DAMAGE -> backend == BenchmarkBackend.SQLITE;
      default -> true;
    };
  }

  /**
   * Whether {@code --short} runs this scenario. It runs on SQLite whatever applies there, and on
   * the servers only kills and what is specific to them.
   */
  boolean isInShortForm(BenchmarkBackend backend) {
    // Slow clients take a minute to be disconnected.
    return this != SLOW_CLIENTS
        && (backend == BenchmarkBackend.SQLITE
            || this == KILL
            || !appliesTo(BenchmarkBackend.SQLITE));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
