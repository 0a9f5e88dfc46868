package dev.varve.contract.spi;

import dev.varve.contract.internal.files.FileNameRule;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.migrations.spi.MigrationFile;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings that {@code migrations init} proposes for an existing project: its last migration as
 * the baseline, its likely tenant column, and no convention that it does not follow. What the
 * project has already set is kept.
 *
 * @param tenant empty if no column seems to name the tenant
 * @param turnedOff the rules and groups that it adds to those disabled, each with its reason
 */
public record InitialSettings(
    ContractSettings settings,
    Optional<TenantColumnGuess> tenant,
    NavigableMap<String, String> turnedOff) {
  /**
   * Proposes settings from a run with the existing ones.
   *
   * @param lint runs the project again, if the proposal changes which tables belong to tenants
   */
  public static InitialSettings of(LintReport report, Function<MigrationProject, LintReport> lint) {
    ContractSettings existing = report.project().contract();
    Optional<TenantColumnGuess> tenant = tenantColumn(existing, report.tables());
    ContractSettings proposed = propose(report, tenant, Set.of());
    boolean sameTenants =
        proposed.tenantColumn().equals(existing.tenantColumn())
            && proposed.tenantType().equals(existing.tenantType())
            && proposed.exempt().equals(existing.exempt());
    NavigableMap<String, String> turnedOff =
        UnfollowedConventions.in(
            sameTenants ? report : lint.apply(report.project().with(proposed)));
    return new InitialSettings(propose(report, tenant, turnedOff.keySet()), tenant, turnedOff);
  }

  private static ContractSettings propose(
      LintReport report, Optional<TenantColumnGuess> tenant, Set<String> turnedOff) {
    MigrationProject project = report.project();
    ContractSettings existing = project.contract();
    return new ContractSettings(
        true,
        existing.engine(),
        existing.tool(),
        lastMigration(project),
        tenant.map(TenantColumnGuess::column).orElse(existing.tenantColumn()),
        tenant.map(TenantColumnGuess::type).orElse(existing.tenantType()),
        union(
            existing.exempt(),
            tenant.stream()
                .flatMap(guess -> guess.registries().stream().map(ContractSettings::fold))),
        existing.internal(),
        union(existing.disabled(), turnedOff.stream()),
        union(
            existing.ignored(),
            project.folder().passedOver().stream().filter(FileNameRule::isStray)),
        existing.run());
  }

  private static Optional<TenantColumnGuess> tenantColumn(
      ContractSettings existing, List<TracedTable> tables) {
    if (existing.tenantColumn().equals(ContractSettings.DEFAULT.tenantColumn())) {
      return TenantColumnGuess.among(tables);
    }
    int having =
        (int) tables.stream().filter(table -> existing.tenantOf(table).isPresent()).count();
    return Optional.of(
        new TenantColumnGuess(existing.tenantColumn(), existing.tenantType(), having, List.of()));
  }

  private static @Nullable String lastMigration(MigrationProject project) {
    return project.migrations().stream()
        .filter(migration -> !migration.isRepeatable())
        .map(MigrationFile::name)
        .reduce((earlier, later) -> later)
        .orElse(null);
  }

  private static Set<String> union(Set<String> existing, Stream<String> more) {
    return Stream.concat(existing.stream(), more).collect(Collectors.toUnmodifiableSet());
  }
}
