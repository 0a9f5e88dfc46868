package dev.varve.app.cli.migrations;

import dev.varve.app.cli.DurationArguments;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.ScratchDatabases;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.tenancy.spi.ByteSizes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that choose the scratch database for running untrusted SQL, and its time and memory
 * limits, as a picocli mixin.
 */
public final class ScratchOptions {
  @Option(
      names = "--dev-url",
      paramLabel = "URL",
      description =
          "The SQL is PostgreSQL: run it in a scratch database on this throwaway server. Default: start a temporary one.")
  private @Nullable String devUrl;

  @Option(
      names = "--max-time",
      paramLabel = "DURATION",
      description =
          "Stop the SQL after this long in all. Default: 30s, not counting the first second of each statement.")
  private @Nullable String maxTime;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description =
          "Stop SQLite's SQL past this much memory, such as 2GiB. A bare number is MiB. Default: 512MiB.")
  private @Nullable String maxMemory;

  public ScratchDatabases databases() {
    return new ScratchDatabases(devUrl, limits());
  }

  private ScratchLimits limits() {
    Duration time =
        maxTime == null ? ScratchLimits.DEFAULT.time() : DurationArguments.parse(maxTime);
    long memory = maxMemory == null ? ScratchLimits.DEFAULT.memoryBytes() : bytes(maxMemory);
    if (time.toSeconds() < 1 || time.toDays() > 365 || memory < VarveLimits.MIB) {
      throw Errors.invalid(
          "cap the SQL",
          "a cap is out of range",
          "Give --max-time from 1s to 365d, and --max-memory from 1MiB");
    }
    return maxTime == null
        ? new ScratchLimits(time, memory, ScratchLimits.DEFAULT.freePerCall())
        : new ScratchLimits(time, memory);
  }

  private static long bytes(String size) {
    return ByteSizes.parse(size.matches("[0-9]+") ? size + "MiB" : size)
        .orElseThrow(
            () ->
                Errors.invalid(
                    "use --max-memory " + Errors.quote(size),
                    "it is not a size",
                    "Give one such as 256MiB or 2GB"));
  }
}
