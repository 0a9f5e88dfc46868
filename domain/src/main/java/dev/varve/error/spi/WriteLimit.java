package dev.varve.error.spi;

import java.util.Locale;

/** The limit on the writes of one request, whether they are rows, events or readings. */
public final class WriteLimit {
  private WriteLimit() {}

  public static boolean isExceededBy(long writes) {
    return writes > VarveLimits.TRANSACTION_WRITES;
  }

  /** The limit as messages spell it, with a comma between thousands. */
  public static String text() {
    return String.format(Locale.ROOT, "%,d", VarveLimits.TRANSACTION_WRITES);
  }
}
