package dev.varve.commit.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.util.function.Function;

/**
 * An operation that takes several commits. An ordinary error promises that nothing was written, so
 * once one commit has changed something, a later failure is reported as {@link
 * Errors#partlyApplied}.
 */
public final class MultiCommitOperation {
  private final String what;
  private final TenantHandle tenant;
  private boolean wrote;

  /** {@code what} completes "Cannot finish", as "applying the events" does. */
  public MultiCommitOperation(TenantHandle tenant, String what) {
    this.what = what;
    this.tenant = tenant.notifying(() -> wrote = true);
  }

  /** The handle whose commits are steps of this operation. */
  public TenantHandle tenant() {
    return tenant;
  }

  /** Runs the operation, or one more part of it, with {@link #tenant}. */
  public <T> T run(Function<TenantHandle, T> steps) {
    try {
      return steps.apply(tenant);
    } catch (VarveException failure) {
      throw wrote ? Errors.partlyApplied(what, failure) : failure;
    }
  }

  /**
   * Runs work that follows a finished change, and that a later call or the service's jobs take up
   * if it fails. The change stands either way, so only damaged data is reported.
   */
  public static void followUp(Runnable work) {
    try {
      work.run();
    } catch (VarveException failure) {
      if (failure.code() == ErrorCode.CORRUPT) {
        throw failure;
      }
    }
  }
}
