package dev.varve.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Runs a call with a timeout and an allocation limit, to catch a decoder that hangs on a small
 * input or allocates whatever a damaged length asks for.
 */
public final class BoundedCall {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  // Far above any honest call, even one that loads its classes on a busy machine.
  private static final long BYTES = 64L << 20;
  private static final Duration HANG = Duration.ofMinutes(1);

  private BoundedCall() {}

  /** Returns or throws what the call does. */
  public static <T> T call(Supplier<T> call) {
    return assertTimeoutPreemptively(
        HANG,
        () -> {
          long before = THREADS.getCurrentThreadAllocatedBytes();
          assertThat(before).as("this JVM counts allocation").isNotNegative();
          try {
            return call.get();
          } finally {
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
                .as("bytes allocated")
                .isLessThan(BYTES);
          }
        });
  }
}
