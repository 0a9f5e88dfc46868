package dev.varve.commit.internal;

import dev.varve.storage.internal.TypedKey;
import java.util.List;
import java.util.function.Function;

/**
 * A piece of work for one tenant, to be applied inside a shared store transaction.
 *
 * <p>{@link #apply} may run more than once, and only one run takes effect, so it must have no
 * effect but through its {@link CommitContext}. If it throws, nothing that it did is kept and the
 * other changes in the transaction are unaffected. Work that records no ledger entry must be safe
 * to repeat: after a commit with an unknown outcome, only its entries show whether it took effect.
 * Work that takes several changes is a {@link MultiCommitOperation}.
 */
public interface TenantChange<T> {
  /** What a change needs besides an existing tenant's own partition. */
  enum PartitionScope {
    TENANT,
    /** It also changes the system partition. */
    TENANT_AND_SYSTEM,
    /** It also changes the system partition, and its tenant need not exist. */
    NEW_TENANT
  }

  T apply(CommitContext commit);

  /**
   * Keys that {@link #apply} will probably read. Those of a whole commit group are fetched in one
   * round trip.
   */
  default List<TypedKey> prefetch() {
    return List.of();
  }

  /** About how many bytes it writes, so that a group is cut before it is too large. */
  default long bytes() {
    return 0;
  }

  default PartitionScope partitionScope() {
    return PartitionScope.TENANT;
  }

  /** Wraps a function as a change with the given partition scope. */
  static <T> TenantChange<T> withScope(PartitionScope scope, Function<CommitContext, T> work) {
    return new TenantChange<>() {
      @Override
      public T apply(CommitContext commit) {
        return work.apply(commit);
      }

      @Override
      public PartitionScope partitionScope() {
        return scope;
      }
    };
  }
}
