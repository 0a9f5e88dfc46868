package dev.varve.app.cli.catalog;

import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.app.json.RolloutResponse;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.TableInfo;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.schema.Fingerprint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints how many tenants have each schema of a table, those that lag behind, and the rollout. */
final class FleetCensusPrinter {
  /** Text lists this many of the tenants that lag behind. JSON names them all. */
  private static final int LISTED = 100;

  private final Fleet fleet;
  private final String table;
  private final Optional<Rollout> rollout;

  FleetCensusPrinter(Fleet fleet, String table) {
    this.fleet = fleet;
    this.table = table;
    rollout = fleet.rollout(table);
  }

  /** The schema of a rollout that has not finished, or else the newest that any tenant has. */
  private Fingerprint newest(List<Fleet.Cohort> cohorts) {
    return rollout
        .filter(each -> each.state() != Rollout.State.FINISHED)
        .map(Rollout::fingerprint)
        .or(() -> cohorts.stream().flatMap(cohort -> cohort.fingerprint().stream()).findFirst())
        .or(() -> rollout.map(Rollout::fingerprint))
        .orElseThrow(
            () ->
                Errors.notFound(
                    "survey table " + Errors.quote(table), "no tenant has it", "Check the name"));
  }

  /** {@code wanted} is the fingerprint that every tenant should have, or null for the newest. */
  void print(ResultPrinter out, @Nullable String wanted) {
    List<Fleet.Cohort> cohorts = fleet.census(table);
    Fingerprint newest = newest(cohorts);
    Fingerprint target = wanted == null ? newest : Fingerprint.parse(wanted);
    long behind =
        cohorts.stream()
            .mapToLong(
                cohort ->
                    cohort.fingerprint().equals(Optional.of(target))
                        ? cohort.backfilling()
                        : cohort.tenants())
            .sum();
    Stream<LaggingTenant> stragglers =
        behind == 0 ? Stream.empty() : fleet.stragglers(table, target).map(LaggingTenant::of);
    List<LaggingTenant> lagging =
        out.isJson() ? List.of() : stragglers.limit(Math.min(behind, LISTED)).toList();
    Map<Optional<Fingerprint>, List<String>> names =
        out.isJson()
            ? stragglers.collect(
                Collectors.groupingBy(
                    LaggingTenant::fingerprint,
                    Collectors.mapping(LaggingTenant::tenant, Collectors.toList())))
            : Map.of();
    out.list(
        cohorts.stream(),
        cohort -> result(cohort, target, names),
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
    if (behind == 0) {
      out.say(TextStyle.GOOD, "Every tenant is at " + target + ".");
    } else {
      out.say(
          TextStyle.WARNING,
          HumanFormat.count(behind, "tenant is", "tenants are")
              + " not yet at "
              + target
              + (behind > lagging.size() ? ". The first of them:" : ":"));
      out.table(
          lagging,
          new TextTable<LaggingTenant>()
              .column("TENANT", LaggingTenant::tenant)
              .column("FINGERPRINT", each -> shown(each.fingerprint()))
              .column("STATE", LaggingTenant::state));
    }
    rollout.ifPresent(each -> RolloutPrinter.say(out, each));
  }

  private CohortResult result(
      Fleet.Cohort cohort, Fingerprint target, Map<Optional<Fingerprint>, List<String>> names) {
    return new CohortResult(
        table,
        cohort.fingerprint().orElse(null),
        JsonValues.orNull(cohort.version()),
        cohort.fingerprint().equals(Optional.of(target)),
        cohort.tenants(),
        cohort.backfilling(),
        names.getOrDefault(cohort.fingerprint(), List.of()),
        rollout.map(each -> RolloutResponse.of(each, OptionSpelling.COMMAND_LINE)).orElse(null));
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
      List<String> stragglers,
      @Nullable RolloutResponse rollout) {}
}
