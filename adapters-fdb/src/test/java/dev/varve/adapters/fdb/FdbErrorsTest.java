package dev.varve.adapters.fdb;

import static org.assertj.core.api.Assertions.assertThat;

import com.apple.foundationdb.FDBException;
import dev.varve.ports.store.StoreException;
import java.nio.file.Path;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected outcomes are those of FoundationDB's developer guide and fdb_error_predicate. */
class FdbErrorsTest {
  private final FdbErrors errors = new FdbErrors(Path.of("fdb.cluster"));

  @ParameterizedTest
  @CsvSource({
    "not_committed, 1020, Conflict",
    "process_behind, 1037, Conflict",
    "transaction_too_old, 1007, TooOld",
    "database_locked, 1038, Unavailable",
    "transaction_too_large, 2101, TooLarge",
    "commit_unknown_result, 1021, OutcomeUnknown",
    "transaction_cancelled, 1025, OutcomeUnknown",
    "transaction_timed_out, 1031, OutcomeUnknown",
    "cluster_version_changed, 1039, OutcomeUnknown",
    "operation_cancelled, 1101, OutcomeUnknown",
    "a code from the future, 9999, OutcomeUnknown"
  })
  void onlyACommitCanBeUnknown(String name, int code, String atCommit) {
    FDBException error = new FDBException(name, code);
    assertThat(errors.atCommit(error).getClass().getSimpleName()).isEqualTo(atCommit);
    assertThat(errors.beforeCommit(error)).isNotInstanceOf(StoreException.OutcomeUnknown.class);
  }

  @Test
  void aCommitWithNoAnswerIsUnknown() {
    assertThat(errors.atCommit(new TimeoutException()))
        .isInstanceOf(StoreException.OutcomeUnknown.class);
  }
}
