package dev.varve.app.cli.records;

import dev.varve.audit.AsOf;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --as-of}, as a picocli mixin. */
final class AsOfOption {
  @Option(
      names = "--as-of",
      paramLabel = "SEQ|TIME",
      description =
          "Take the row as it was after this ledger entry, or at this time. The table must keep versions.")
  private @Nullable String text;

  Optional<AsOf> point() {
    return Optional.ofNullable(text).map(AsOf::parse);
  }
}
