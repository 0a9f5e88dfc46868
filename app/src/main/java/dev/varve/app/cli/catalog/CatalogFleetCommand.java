package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.TableInfo;
import dev.varve.error.spi.Errors;
import dev.varve.schema.Fingerprint;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve catalog fleet}: counts tenants by their schema of a table, and lists those that lag
 * behind.
 */
@Command(
    description = "Count the tenants by a table's fingerprint, and list those that lag behind.",
    footer = "varve catalog fleet --table clients")
public final class CatalogFleetCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(
      names = "--fingerprint",
      paramLabel = "F",
      description = "Where every tenant should be. Default: the newest schema that any has.")
  private @Nullable String wanted;

  @Override
  public ExitStatus run(CommandContext call) {
    Fleet fleet = call.varve().fleet();
    List<Fleet.Cohort> cohorts = fleet.census(table.name());
    Fingerprint newest =
        cohorts.stream()
            .flatMap(cohort -> cohort.fingerprint().stream())
            .findFirst()
            .orElseThrow(
                () ->
                    Errors.notFound(
                        "survey table " + Errors.quote(table.name()),
                        "no tenant has it",
                        "Check the name"));
    Fingerprint target = wanted == null ? newest : Fingerprint.parse(wanted);
    List<LaggingTenant> lagging =
        fleet.stragglers(table.name(), target).map(LaggingTenant::of).toList();

    ResultPrinter out = call.out();
    out.list(
        cohorts.stream(),
        cohort -> result(cohort, target, lagging),
        new TextTable<Fleet.Cohort>()
            .column(
                "FINGERPRINT",
                cohort -> shown(cohort.fingerprint()),
                cohort ->
                    cohort.fingerprint().equals(Optional.of(target))
                        ? TextStyle.GOOD
                        : TextStyle.WARNING)
            .column(
                "VERSION",
                cohort ->
                    cohort.version().isPresent() ? Long.toString(cohort.version().getAsLong()) : "")
            .column("TENANTS", Fleet.Cohort::tenants)
            .column("BACKFILLING", Fleet.Cohort::backfilling));
    if (lagging.isEmpty()) {
      out.say(TextStyle.GOOD, "Every tenant is at " + target + ".");
    } else {
      out.say(
          TextStyle.WARNING,
          HumanFormat.count(lagging.size(), "tenant is", "tenants are")
              + " not yet at "
              + target
              + ":");
      out.table(
          lagging,
          new TextTable<LaggingTenant>()
              .column("TENANT", LaggingTenant::tenant)
              .column("FINGERPRINT", each -> shown(each.fingerprint()))
              .column("STATE", LaggingTenant::state));
    }
    return ExitStatus.DONE;
  }

  private CohortResult result(
      Fleet.Cohort cohort, Fingerprint target, List<LaggingTenant> lagging) {
    return new CohortResult(
        table.name(),
        cohort.fingerprint().orElse(null),
        JsonValues.orNull(cohort.version()),
        cohort.fingerprint().equals(Optional.of(target)),
        cohort.tenants(),
        cohort.backfilling(),
        lagging.stream()
            .filter(each -> each.fingerprint().equals(cohort.fingerprint()))
            .map(LaggingTenant::tenant)
            .toList());
  }

  private static String shown(Optional<Fingerprint> fingerprint) {
    return fingerprint.map(Fingerprint::toString).orElse("no table");
  }

  /**
   * A tenant that is not yet at the target schema. Omits the schema itself, which would use too
   * much memory over thousands of tenants.
   */
  private record LaggingTenant(String tenant, Optional<Fingerprint> fingerprint, String state) {
    static LaggingTenant of(Fleet.Member member) {
      OptionalLong rows =
          member.table().map(TableInfo::backfilledRows).orElse(OptionalLong.empty());
      return new LaggingTenant(
          member.tenant(),
          member.table().map(TableInfo::fingerprint),
          rows.isPresent()
              ? "backfilling, " + HumanFormat.count(rows.getAsLong(), "row", "rows") + " done"
              : member.migratedAt().map(time -> "since " + HumanFormat.time(time)).orElse(""));
    }
  }

  /** The tenants that have one schema of the table or, with no fingerprint, lack the table. */
  private record CohortResult(
      String table,
      @Nullable Fingerprint fingerprint,
      @Nullable Long version,
      boolean target,
      long tenants,
      long backfilling,
      List<String> stragglers) {}
}
