package dev.varve.app.projects;

import dev.varve.app.json.Shape;
import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.TenantGuess;
import dev.varve.contract.internal.files.FileName;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.migrations.internal.Migration;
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
public final class Adoption {
  private final Project project;
  private final Contract had;
  private final Optional<TenantGuess> tenant;

  public Adoption(Report report) {
    project = report.project();
    had = project.contract();
    boolean chosen = !had.tenantColumn().equals(Contract.DEFAULT.tenantColumn());
    int tables =
        (int) report.tables().stream().filter(table -> had.tenantOf(table).isPresent()).count();
    tenant =
        chosen
            ? Optional.of(new TenantGuess(had.tenantColumn(), had.tenantType(), tables, List.of()))
            : TenantGuess.among(report.tables());
  }

  public Optional<TenantGuess> tenant() {
    return tenant;
  }

  /** The last migration. */
  public Optional<String> baseline() {
    return project.migrations().stream()
        .filter(m -> !m.isRepeatable())
        .map(Migration::name)
        .reduce((earlier, later) -> later);
  }

  /** The text of its {@code varve.toml}. */
  public String toml() {
    List<String> parts = new ArrayList<>();
    parts.add("# The migration contract. `varve migrations rules` lists its groups and rules.");
    // An explicit "sqlite" would override a wrangler config that is added later.
    parts.add(
        had.engine() == Platform.SQLITE
            ? "# For Cloudflare D1: engine = \"d1\""
            : "engine = " + quoted(Shape.word(had.engine())));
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
            "tenant_column = " + quoted(tenant.map(TenantGuess::column).orElse(had.tenantColumn())),
            "tenant_type = " + quoted(tenant.map(TenantGuess::type).orElse(had.tenantType()))));
    Stream<String> registries = tenant.stream().flatMap(guess -> guess.registries().stream());
    parts.add(
        "# Tables that belong to no tenant.\nexempt = "
            + list(Stream.concat(had.exempt().stream(), registries)));
    if (!had.internal().isEmpty()) {
      parts.add(
          "# Tables that may use AUTOINCREMENT.\ninternal = " + list(had.internal().stream()));
    }
    parts.add("# Groups and rules to turn off.\ndisable = " + list(had.disabled().stream()));
    List<String> ignored =
        Stream.concat(
                had.ignored().stream(),
                project.folder().passedOver().stream().filter(FileName::isStray))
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
        .map(Adoption::quoted)
        .collect(Collectors.joining(", ", "[", "]"));
  }
}
