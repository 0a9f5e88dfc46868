package dev.varve.app.server.operations;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.app.json.JsonMap;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Logs requests that were refused for a missing permission or a quota. A tenant past its rate is
 * refused as fast as it can send, so each tenant has a limit on lines for each reason.
 */
final class RefusalLog {
  static final int LINES_PER_SECOND = 20;

  private static final Logger LOG = Logger.getLogger("dev.varve.refusals");
  private static final String QUOTA = "quota";

  /** {@code tenant} is null for an admin, and {@code quota} for a missing permission. */
  private record Reason(@Nullable String tenant, @Nullable String quota) {}

  private final Cache<Reason, LineBudget> budgets =
      Caffeine.newBuilder().maximumSize(10_000).build();

  static boolean covers(VarveException failure) {
    return failure.code() == ErrorCode.PERMISSION_DENIED || failure.context().containsKey(QUOTA);
  }

  /** Returns false if the line was left out. {@code nanos} is the time by a monotonic clock. */
  boolean write(@Nullable String tenant, VarveException refusal, JsonMap fields, long nanos) {
    String quota = refusal.context().get(QUOTA);
    OptionalLong leftOut =
        budgets.get(new Reason(tenant, quota), first -> new LineBudget(nanos)).take(nanos);
    if (leftOut.isEmpty()) {
      return false;
    }
    if (leftOut.getAsLong() > 0) {
      fields.with("lines_left_out", leftOut.getAsLong());
    }
    if (quota == null) {
      // The message names the scope that the token lacks, and never a row.
      ServiceLog.write(
          LOG, Level.WARNING, "A request was denied. " + refusal.getMessage(), fields, null);
    } else {
      ServiceLog.write(
          LOG, Level.WARNING, "A request was past a quota.", fields.with(QUOTA, quota), null);
    }
    return true;
  }

  private static final class LineBudget {
    private long secondStarted;
    private int written;
    private long leftOut;

    LineBudget(long nanos) {
      secondStarted = nanos;
    }

    /** The number of lines left out since the last one; empty if this one must be left out too. */
    synchronized OptionalLong take(long nanos) {
      if (nanos - secondStarted >= TimeUnit.SECONDS.toNanos(1)) {
        secondStarted = nanos;
        written = 0;
      }
      if (written == LINES_PER_SECOND) {
        leftOut++;
        return OptionalLong.empty();
      }
      written++;
      long before = leftOut;
      leftOut = 0;
      return OptionalLong.of(before);
    }
  }
}
