package dev.varve.ledger.internal;

import dev.varve.tenancy.internal.Slot;
import java.util.List;
import java.util.function.Function;

/**
 * A piece of work for one tenant, to be applied inside a shared store transaction.
 *
 * <p>{@link #apply} may run more than once, and only one run takes effect, so it must have no
 * effect but through its {@link Commit}. If it throws, nothing that it did is kept and the other changes in the transaction are unaffected. Work that records no ledger entry must be safe to repeat: after a commit with an unknown outcome, only its entries show whether it took effect. Work that takes several changes is a {@link MultiCommitOperation}.
 */
public interface Change<T> {
  /** What a change needs besides an existing tenant's own partition. */
  enum Reach {
    TENANT,
    /** It also changes the system partition. */
    TENANT_AND_SYSTEM,
    /** It also changes the system partition, and its tenant need not exist. */
    NEW_TENANT
  }

  T apply(Commit commit);

  /**
   * Keys that {@link #apply} will probably read. Those of a whole commit group are fetched in one
   * round trip.
   */
  default List<Slot> prefetch() {
    return List.of();
  }

  /** About how many bytes it writes, so that a group is cut before it is too large. */
  default long bytes() {
    return 0;
  }

  default Reach reach() {
    return Reach.TENANT;
  }

  /** Wraps a function as a change with the given partition scope. */
  static <T> Change<T> reaching(Reach reach, Function<Commit, T> work) {
    return new Change<>() {
      @Override
      public T apply(Commit commit) {
        return work.apply(commit);
      }

      @Override
      public Reach reach() {
        return reach;
      }
    };
  }
}
