package dev.varve.commit.internal;

import dev.varve.commit.internal.CommitWitness.Evidence;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a request took effect in a commit that was never answered. Only the request's
 * own ledger entries decide, so nothing that happens to another tenant can change the result.
 */
final class UnknownOutcomes {
  private UnknownOutcomes() {}

  /**
   * The earlier run that was committed, or a failure if the evidence is gone. Null if the request
   * is to be run again, which is also safe for a run that recorded no entry.
   */
  static @Nullable RequestRun settle(CommitRequest<?> request, Snapshot snapshot) {
    List<RequestRun> expired = new ArrayList<>(0);
    boolean undecided = false;
    for (RequestRun run : request.unsettled) {
      List<Evidence> found;
      try {
        found = run.ids().stream().map(id -> id.evidenceIn(snapshot)).toList();
      } catch (VarveException damaged) {
        return RequestRun.refusal(request, unknown("its ledger is damaged", damaged));
      }
      if (found.contains(Evidence.COMMITTED)) {
        return run;
      } else if (found.contains(Evidence.SAME_HASH)) {
        expired.add(run);
      } else {
        undecided |= !found.isEmpty() && !found.contains(Evidence.NOT_COMMITTED);
      }
    }
    if (expired.size() == 1) {
      return expired.get(0);
    }
    return undecided || !expired.isEmpty()
        ? RequestRun.refusal(
            request,
            unknown(
                "the store did not answer, and the tenant's ledger has since been deleted, replaced or expired",
                null))
        : null;
  }

  static VarveException unknown(String why, @Nullable Throwable cause) {
    return new VarveException(
        ErrorCode.OUTCOME_UNKNOWN,
        "Cannot tell whether the write committed: "
            + why
            + ". Repeat the request under its idempotency key, or if it is safe to apply twice.",
        cause);
  }
}
