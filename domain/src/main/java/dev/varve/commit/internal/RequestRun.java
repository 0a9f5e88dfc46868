package dev.varve.commit.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.Observer;
import dev.varve.ports.store.WriteBuffer;
import java.util.List;
import java.util.function.Consumer;

/**
 * One run of a request inside a transaction, with the reply to send if the transaction commits.
 *
 * @param confirms whether the reply tells the caller that its work is done, now or earlier
 * @param wrote whether the run changed a key
 * @param ids the first entry that the run added to each ledger
 * @param reports what the run counts for the metrics
 */
record RequestRun(
    Runnable reply,
    boolean confirms,
    boolean wrote,
    List<CommitWitness> ids,
    List<Consumer<Observer>> reports) {

  /** Applies the request to a savepoint, and throws if it is refused. */
  static RequestRun of(CommitRequest<?> request, WriteBuffer savepoint, AdminQueue adminQueue) {
    CommitContext commit = new CommitContext(request, savepoint, adminQueue);
    Runnable reply = request.apply(commit);
    List<CommitWitness> ids = commit.finish();
    return new RequestRun(reply, true, !savepoint.isEmpty(), ids, commit.reports());
  }

  /**
   * A refusal may depend on another request's change in the same group, so it too is sent only
   * after the commit.
   */
  static RequestRun refusal(CommitRequest<?> request, RuntimeException failure) {
    List<Consumer<Observer>> reports =
        failure instanceof VarveException own && own.code() == ErrorCode.CONFLICT
            ? List.of(observer -> observer.count(Observer.Activity.CONFLICT, "request", 1))
            : List.of();
    // A caller that repeats a creation or a deletion takes these two to mean "already done".
    boolean confirms =
        failure instanceof VarveException own
            && (own.code() == ErrorCode.ALREADY_EXISTS || own.code() == ErrorCode.NOT_FOUND);
    return new RequestRun(() -> request.fail(failure), confirms, false, List.of(), reports);
  }
}
