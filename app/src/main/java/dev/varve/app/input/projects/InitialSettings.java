package dev.varve.app.input.projects;

import dev.varve.app.json.JsonValues;
import dev.varve.contract.internal.LintReport;
import dev.varve.contract.internal.TenantColumnGuess;
import dev.varve.contract.internal.files.FileNameRule;
import dev.varve.contract.internal.files.MigrationProject;
import dev.varve.contract.internal.rule.ContractSettings;
import dev.varve.contract.internal.rule.TargetEngine;
import dev.varve.migrations.internal.MigrationFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.Toml;

/**
 * Works out the {@code varve.toml} that {@code migrations init} writes for an existing project,
 * with its baseline and likely tenant column. Existing settings are kept.
 */
public final class InitialSettings {
  private final MigrationProject project;
  private final ContractSettings existing;
  private final Optional<TenantColumnGuess> tenant;

  public InitialSettings(LintReport report) {
    project = report.project();
    existing = project.contract();
    boolean chosen = !existing.tenantColumn().equals(ContractSettings.DEFAULT.tenantColumn());
    int tables =
        (int)
            report.tables().stream().filter(table -> existing.tenantOf(table).isPresent()).count();
    tenant =
        chosen
            ? Optional.of(
                new TenantColumnGuess(
                    existing.tenantColumn(), existing.tenantType(), tables, List.of()))
            : TenantColumnGuess.among(report.tables());
  }

  public Optional<TenantColumnGuess> tenant() {
    return tenant;
  }

  /** The last migration. */
  public Optional<String> baseline() {
    return project.migrations().stream()
        .filter(m -> !m.isRepeatable())
        .map(MigrationFile::name)
        .reduce((earlier, later) -> later);
  }

  /** The text of its {@code varve.toml}. */
  public String toml() {
    List<String> parts = new ArrayList<>();
    parts.add("# The migration contract. `varve migrations rules` lists its groups and rules.");
    // An explicit "sqlite" would override a wrangler config that is added later.
    parts.add(
        existing.engine() == TargetEngine.SQLITE
            ? "# For Cloudflare D1: engine = \"d1\""
            : "engine = " + quoted(JsonValues.word(existing.engine())));
    baseline()
        .ifPresent(
            last ->
                parts.add(
                    "# Only the migrations after this one must conform.\nbaseline = "
                        + quoted(last)));
    parts.add(
        String.join(
            "\n",
            tenant.isPresent()
                ? "# The column that names a row's tenant."
                : "# No tenant column was found. If there is one tenant, put \"tenancy\" under disable.",
            "tenant_column = "
                + quoted(tenant.map(TenantColumnGuess::column).orElse(existing.tenantColumn())),
            "tenant_type = "
                + quoted(tenant.map(TenantColumnGuess::type).orElse(existing.tenantType()))));
    Stream<String> registries = tenant.stream().flatMap(guess -> guess.registries().stream());
    parts.add(
        "# Tables that belong to no tenant.\nexempt = "
            + list(Stream.concat(existing.exempt().stream(), registries)));
    if (!existing.internal().isEmpty()) {
      parts.add(
          "# Tables that may use AUTOINCREMENT.\ninternal = " + list(existing.internal().stream()));
    }
    parts.add("# Groups and rules to turn off.\ndisable = " + list(existing.disabled().stream()));
    List<String> ignored =
        Stream.concat(
                existing.ignored().stream(),
                project.folder().passedOver().stream().filter(FileNameRule::isStray))
            .toList();
    if (!ignored.isEmpty()) {
      parts.add("# SQL files here that are not migrations.\nignore = " + list(ignored.stream()));
    }
    return String.join("\n\n", parts) + "\n";
  }

  private static String quoted(String text) {
    return "\"" + Toml.tomlEscape(text).toString().replace("\\'", "'") + "\"";
  }

  private static String list(Stream<String> texts) {
    return texts
        .distinct()
        .sorted()
        .map(InitialSettings::quoted)
        .collect(Collectors.joining(", ", "[", "]"));
  }
}
