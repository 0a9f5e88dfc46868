package dev.varve.app.cli;

import dev.varve.error.spi.Errors;
import picocli.CommandLine.Option;

/** {@code --limit}, as a picocli mixin. */
public final class LimitOption {
  @Option(names = "--limit", paramLabel = "N", description = "Stop after N. Default: list all.")
  private long limit = Long.MAX_VALUE;

  /** {@link Long#MAX_VALUE} if none was given. */
  public long value() {
    if (limit < 0) {
      throw Errors.invalid("use --limit " + limit, "it is negative", "Give 0 or more");
    }
    return limit;
  }
}
