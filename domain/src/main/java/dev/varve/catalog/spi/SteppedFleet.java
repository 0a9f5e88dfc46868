package dev.varve.catalog.spi;

import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Time;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * A {@link Fleet} whose rollouts are worked through in short steps. The embedded and the remote
 * fleet each implement the steps, and share the calls that wait.
 */
public interface SteppedFleet extends Fleet {
  /**
   * What one step did.
   *
   * @param worker the caller's id, for its next step
   * @param worked false if the rollout has no work for this caller now
   * @param outcomes of the tenants that this step visited
   */
  record Step(Rollout rollout, long worker, boolean worked, List<Outcome> outcomes) {}

  /** Every fleet that Varve returns is one. */
  static SteppedFleet of(Fleet fleet) {
    return (SteppedFleet) fleet;
  }

  /**
   * Starts a rollout, and visits no tenant yet.
   *
   * @param reserve keeps all the work for this caller for as long as it goes on, so that it learns
   *     every tenant's outcome
   */
  Step firstStep(TableSchema schema, RolloutOptions options, boolean reserve);

  /** Leases a range and changes one batch of its tenants. A new caller is worker 0. */
  Step nextStep(String table, long worker);

  /** The clock on which the caller waits for other workers. */
  Time time();

  @Override
  default Rollout startRollout(TableSchema schema, RolloutOptions options) {
    return firstStep(schema, options, false).rollout();
  }

  @Override
  default Rollout awaitRollout(String table) {
    return await(nextStep(table, 0), step -> {});
  }

  @Override
  default Rollout rollOut(TableSchema schema, RolloutOptions options) {
    Rollout ended = await(firstStep(schema, options, false), step -> {});
    if (ended.state() != Rollout.State.FINISHED || ended.failed() > 0) {
      throw Errors.partlyApplied(what(ended), RolloutFailures.whyIncomplete(ended));
    }
    return ended;
  }

  /** Takes steps until the rollout is no longer running, and shows each to the listener. */
  default Rollout await(Step first, Consumer<Step> listener) {
    Step step = first;
    listener.accept(step);
    while (step.rollout().state() == Rollout.State.RUNNING) {
      if (!step.worked()) {
        time().pause(Duration.ofMillis(100));
      }
      try {
        requireNotInterrupted();
        step = nextStep(first.rollout().table(), step.worker());
        requireSame(first.rollout(), step.rollout());
      } catch (VarveException failure) {
        throw Errors.partlyApplied(what(first.rollout()), failure);
      }
      listener.accept(step);
    }
    return step.rollout();
  }

  private static String what(Rollout rollout) {
    return "changing table " + rollout.table() + " in all tenants";
  }

  private static void requireNotInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw Errors.cannot(
          ErrorCode.DEADLINE_EXCEEDED,
          "wait for the rollout to end",
          "the wait was interrupted",
          "A running service will finish it; so will starting it again");
    }
  }

  private static void requireSame(Rollout awaited, Rollout stored) {
    if (!stored.fingerprint().equals(awaited.fingerprint())) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "wait for the rollout of " + awaited.fingerprint(),
          "the rollout of " + stored.fingerprint() + " has replaced it",
          "See `varve catalog fleet`");
    }
  }
}
