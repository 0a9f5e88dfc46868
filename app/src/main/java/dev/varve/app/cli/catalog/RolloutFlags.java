package dev.varve.app.cli.catalog;

import dev.varve.app.input.RolloutArguments;
import dev.varve.catalog.RolloutOptions;
import dev.varve.error.spi.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code catalog ensure} that roll a schema out to all tenants. */
final class RolloutFlags {
  @Option(
      names = "--all-tenants",
      description =
          "Do it in every tenant, and report those where it failed. Run it again to resume.")
  private boolean allTenants;

  @Option(
      names = "--new-tenants",
      description = "Also give the table to every tenant that is created from now on.")
  private boolean newTenants;

  @Option(
      names = "--canary",
      paramLabel = "T,...",
      description = "Change these tenants first, and stop if one of them fails.")
  private List<String> canaries = new ArrayList<>();

  @Option(
      names = "--waves",
      paramLabel = "1,10,100",
      description = "Then go on in waves, which end at these percentages of the tenants.")
  private @Nullable String waves;

  @Option(
      names = "--max-failures",
      paramLabel = "N",
      description = "Stop once this many tenants have failed. Default: no limit.")
  private @Nullable Long maxFailures;

  @Option(
      names = "--detach",
      description = "Return once the rollout is recorded, and leave it to a service.")
  private boolean detach;

  /** Empty without {@code --all-tenants}, which the other options need. */
  Optional<RolloutOptions> options() {
    if (allTenants) {
      String names = canaries.isEmpty() ? null : String.join(",", canaries);
      return Optional.of(RolloutArguments.parse(names, waves, maxFailures).newTenants(newTenants));
    } else if (newTenants
        || !canaries.isEmpty()
        || waves != null
        || maxFailures != null
        || detach) {
      throw Errors.invalid(
          "change one tenant",
          "--new-tenants, --canary, --waves, --max-failures and --detach are for a rollout",
          "Add --all-tenants, or leave them out");
    }
    return Optional.empty();
  }

  boolean detaches() {
    return detach;
  }
}
