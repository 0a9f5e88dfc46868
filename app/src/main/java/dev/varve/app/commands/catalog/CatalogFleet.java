package dev.varve.app.commands.catalog;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.TableInfo;
import dev.varve.error.internal.Errors;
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
public final class CatalogFleet implements Action {
  @Mixin private TableOption table = new TableOption();

  @Option(
      names = "--fingerprint",
      paramLabel = "F",
      description = "Where every tenant should be. Default: the newest schema that any has.")
  private @Nullable String wanted;

  @Override
  public Exit run(Invocation call) {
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
    List<Straggler> stragglers = fleet.stragglers(table.name(), target).map(Straggler::of).toList();

    Output out = call.out();
    out.list(
        cohorts.stream(),
        cohort -> shape(cohort, target, stragglers),
        new Layout<Fleet.Cohort>()
            .column(
                "FINGERPRINT",
                cohort -> shown(cohort.fingerprint()),
                cohort ->
                    cohort.fingerprint().equals(Optional.of(target)) ? Style.GOOD : Style.WARNING)
            .column(
                "VERSION",
                cohort ->
                    cohort.version().isPresent() ? Long.toString(cohort.version().getAsLong()) : "")
            .column("TENANTS", Fleet.Cohort::tenants)
            .column("BACKFILLING", Fleet.Cohort::backfilling));
    if (stragglers.isEmpty()) {
      out.say(Style.GOOD, "Every tenant is at " + target + ".");
    } else {
      out.say(
          Style.WARNING,
          Phrases.count(stragglers.size(), "tenant is", "tenants are")
              + " not yet at "
              + target
              + ":");
      out.table(
          stragglers,
          new Layout<Straggler>()
              .column("TENANT", Straggler::tenant)
              .column("FINGERPRINT", each -> shown(each.fingerprint()))
              .column("STATE", Straggler::state));
    }
    return Exit.DONE;
  }

  private Shape shape(Fleet.Cohort cohort, Fingerprint target, List<Straggler> stragglers) {
    return Shape.of("table", table.name())
        .with("fingerprint", cohort.fingerprint().orElse(null))
        .with("version", cohort.version())
        .with("target", cohort.fingerprint().equals(Optional.of(target)))
        .with("tenants", cohort.tenants())
        .with("backfilling", cohort.backfilling())
        .with(
            "stragglers",
            stragglers.stream()
                .filter(each -> each.fingerprint().equals(cohort.fingerprint()))
                .map(Straggler::tenant)
                .toList());
  }

  private static String shown(Optional<Fingerprint> fingerprint) {
    return fingerprint.map(Fingerprint::toString).orElse("no table");
  }

  /**
   * A tenant that is not yet at the target schema. Omits the schema itself, which would use too
   * much memory over thousands of tenants.
   */
  private record Straggler(String tenant, Optional<Fingerprint> fingerprint, String state) {
    static Straggler of(Fleet.Member member) {
      OptionalLong rows =
          member.table().map(TableInfo::backfilledRows).orElse(OptionalLong.empty());
      return new Straggler(
          member.tenant(),
          member.table().map(TableInfo::fingerprint),
          rows.isPresent()
              ? "backfilling, " + Phrases.count(rows.getAsLong(), "row", "rows") + " done"
              : member.migratedAt().map(time -> "since " + Phrases.time(time)).orElse(""));
    }
  }
}
