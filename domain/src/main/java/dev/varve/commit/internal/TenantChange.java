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
    /** It also changes {@linkplain CommitContext#shared shared keys}. */
    TENANT_AND_SHARED,
    /** It also changes shared keys, and its tenant need not exist. */
    NEW_TENANT,
    /** It also locks the system partition, so it takes turns with all that do. */
    TENANT_AND_SYSTEM,
    /** It locks the system partition, and its tenant need not exist. */
    SYSTEM;

    boolean needsTenant() {
      return this != NEW_TENANT && this != SYSTEM;
    }

    boolean locksSystem() {
      return this == TENANT_AND_SYSTEM || this == SYSTEM;
    }
  }

  T apply(CommitContext commit);

  /**
   * Keys that {@link #apply} will probably read. Those of a whole commit group are fetched in one
   * round trip.
   */
  default List<TypedKey> prefetch() {
    return List.of();
  }

  /** Like {@link #prefetch}, for keys of the system partition. */
  default List<TypedKey> prefetchShared() {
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
    return of(scope, List.of(), List.of(), work);
  }

  /** The same, with the tenant's keys and the system's keys that it will probably read. */
  static <T> TenantChange<T> of(
      PartitionScope scope,
      List<TypedKey> own,
      List<TypedKey> shared,
      Function<CommitContext, T> work) {
    return new TenantChange<>() {
      @Override
      public List<TypedKey> prefetch() {
        return own;
      }

      @Override
      public List<TypedKey> prefetchShared() {
        return shared;
      }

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
