package dev.varve.testservers;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PostgresPairTest {
  @Test
  void aSynchronousCommitSurvivesAFailoverAndReachesTheRejoinedServer() {
    try (PostgresPair pair = PostgresPair.synchronous(ScratchResources.root())) {
      PostgresServer first = pair.primary();
      first.sql("CREATE TABLE t AS SELECT 1 AS n");

      first.stopImmediately();
      pair.promote();
      pair.primary().sql("INSERT INTO t VALUES (2)");
      pair.rejoin();
      pair.primary().sql("INSERT INTO t VALUES (4)");
      pair.awaitReplay();

      assertThat(pair.standby()).isSameAs(first);
      assertThat(first.sql("SELECT pg_is_in_recovery()")).isEqualTo("t");
      assertThat(first.sql("SELECT sum(n) FROM t")).isEqualTo("7");
    }
  }
}
