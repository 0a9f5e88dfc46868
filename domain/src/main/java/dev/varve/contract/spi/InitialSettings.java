package dev.varve.contract.spi;

import dev.varve.contract.internal.files.FileNameRule;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.migrations.spi.MigrationFile;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings that {@code migrations init} proposes for an existing project: its last migration as
 * the baseline, and its likely tenant column. What the project has already set is kept.
 *
 * @param tenant empty if no column seems to name the tenant
 */
public record InitialSettings(ContractSettings settings, Optional<TenantColumnGuess> tenant) {
  public static InitialSettings of(LintReport report) {
    MigrationProject project = report.project();
    ContractSettings existing = project.contract();
    Optional<TenantColumnGuess> tenant = tenantColumn(existing, report.tables());
    return new InitialSettings(
        new ContractSettings(
            true,
            existing.engine(),
            existing.tool(),
            lastMigration(project),
            tenant.map(TenantColumnGuess::column).orElse(existing.tenantColumn()),
            tenant.map(TenantColumnGuess::type).orElse(existing.tenantType()),
            union(existing.exempt(), tenant.stream().flatMap(guess -> guess.registries().stream())),
            existing.internal(),
            existing.disabled(),
            union(
                existing.ignored(),
                project.folder().passedOver().stream().filter(FileNameRule::isStray)),
            existing.run()),
        tenant);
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
