package dev.varve.paging.spi;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;

/** The default and maximum sizes of a page of results. */
public final class PageSize {
  public static final int DEFAULT = 64;
  public static final int MAX = 1_024;

  /** A page ends early once it has read this much. */
  public static final int BYTES = 2 * VarveLimits.MIB;

  private PageSize() {}

  /** The size to use for the one asked for, where 0 asks for the default. */
  public static int of(long asked) {
    if (asked < 0) {
      throw Errors.invalid("use a page size of " + asked, "it is negative", "Give 1 to " + MAX);
    }
    return asked == 0 ? DEFAULT : (int) Math.min(asked, MAX);
  }
}
