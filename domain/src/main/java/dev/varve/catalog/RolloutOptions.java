package dev.varve.catalog;

import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.storage.spi.TenantNames;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Options for {@link Fleet#rollOut}: the order of tenants, and when to stop. Immutable. */
public final class RolloutOptions {
  private static final int MAX_CANARIES = 1_000;

  private EnsureOptions ensure = EnsureOptions.defaults();
  private List<String> canaries = List.of();
  private List<Integer> waves = List.of(100);
  private OptionalLong maxFailures = OptionalLong.empty();
  private boolean newTenants;

  private RolloutOptions() {}

  /** No canaries, one wave, and no limit on failures. */
  public static RolloutOptions defaults() {
    return new RolloutOptions();
  }

  /** How the schema is declared in each tenant. A rollout cannot be a dry run. */
  public RolloutOptions ensuring(EnsureOptions options) {
    if (options.isDryRun()) {
      throw Errors.invalid(
          "start a rollout",
          "a dry run is not stored",
          "Preview the change with `varve catalog ensure "
              + CallerOption.ALL_TENANTS.flag()
              + " "
              + CallerOption.DRY_RUN.flag()
              + "` or Fleet.ensurePage");
    }
    return with(copy -> copy.ensure = options);
  }

  /** Tenants that are changed before all others. If one of them fails, the rollout stops. */
  public RolloutOptions canaries(List<String> tenants) {
    tenants.forEach(TenantNames::partition);
    List<String> sorted = tenants.stream().distinct().sorted().toList();
    if (sorted.size() > MAX_CANARIES) {
      throw Errors.invalid(
          "use " + sorted.size() + " canaries",
          "the limit is " + MAX_CANARIES,
          "Use a first wave instead");
    }
    return with(copy -> copy.canaries = sorted);
  }

  /**
   * Cumulative percentages of the tenants after the canaries, in order of name, such as 1, 10 and
   * 100. A wave begins when the one before it has ended.
   */
  public RolloutOptions waves(List<Integer> percentages) {
    int previous = 0;
    boolean rising = true;
    for (int percentage : percentages) {
      rising &= percentage > previous;
      previous = percentage;
    }
    if (!rising || previous != 100) {
      throw Errors.invalid(
          "use the waves " + percentages,
          "they are cumulative percentages, which start above 0, rise, and end with 100",
          "Give them as in 1,10,100");
    }
    return with(copy -> copy.waves = List.copyOf(percentages));
  }

  /**
   * Stops the rollout once this many tenants have failed. With 0 or 1 the first failure stops it.
   */
  public RolloutOptions maxFailures(long count) {
    if (count < 0) {
      throw Errors.invalid(
          "stop after " + count + " failures", "that is negative", "Give 0 or more");
    }
    return with(copy -> copy.maxFailures = OptionalLong.of(count));
  }

  /**
   * Also gives the table to every tenant that is created from now on, in the commit that creates
   * it. Later rollouts of the table keep that up, until {@link Fleet#removeFromNewTenants}.
   */
  public RolloutOptions newTenants(boolean give) {
    return with(copy -> copy.newTenants = give);
  }

  private RolloutOptions with(Consumer<RolloutOptions> change) {
    RolloutOptions copy = new RolloutOptions();
    copy.ensure = ensure;
    copy.canaries = canaries;
    copy.waves = waves;
    copy.maxFailures = maxFailures;
    copy.newTenants = newTenants;
    change.accept(copy);
    return copy;
  }

  public EnsureOptions ensureOptions() {
    return ensure;
  }

  /** In order of name. */
  public List<String> canaryTenants() {
    return canaries;
  }

  public List<Integer> wavePercentages() {
    return waves;
  }

  public OptionalLong failureLimit() {
    return maxFailures;
  }

  public boolean includesNewTenants() {
    return newTenants;
  }
}
