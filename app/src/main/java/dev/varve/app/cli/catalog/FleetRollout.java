package dev.varve.app.cli.catalog;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.EnsureResponse;
import dev.varve.app.json.JsonValues;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.paging.Page;
import dev.varve.schema.TableSchema;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies one schema to every tenant, and prints each change and failure as it happens. */
final class FleetRollout {
  private final CommandContext call;
  private final EnsureOptions options;
  private final Function<EnsureResult, String> sentence;
  private final Map<EnsureResult.Outcome, Long> counts = new EnumMap<>(EnsureResult.Outcome.class);
  private final Set<String> warnings = new LinkedHashSet<>();
  private long failed;

  FleetRollout(
      CommandContext call, EnsureOptions options, Function<EnsureResult, String> sentence) {
    this.call = call;
    this.options = options;
    this.sentence = sentence;
  }

  /** Shows what the rollout would do. Returns true if no tenant would fail. */
  boolean preview(TableSchema schema) {
    Fleet fleet = call.varve().fleet();
    try (ProgressMeter progress = call.resultProgress("Ensuring " + schema.name(), "tenants")) {
      Page.stream(
              fleet.ensurePage(schema, options, null),
              cursor -> fleet.ensurePage(schema, options, cursor))
          .forEach(
              outcome -> {
                report(schema, List.of(outcome));
                progress.advance(1);
              });
    }
    summarise(schema.name() + ", in a dry run: ", counts, failed);
    return failed == 0;
  }

  /**
   * Starts the rollout and works on it until it ends. JSON has a line for every tenant, so with
   * {@code --json} no service shares the work while this command runs.
   */
  Rollout run(TableSchema schema, RolloutOptions plan) {
    SteppedFleet fleet = SteppedFleet.of(call.varve().fleet());
    SteppedFleet.Step first = fleet.firstStep(schema, plan.ensuring(options), call.out().isJson());
    Rollout ended = await(call, fleet, first, outcomes -> report(schema, outcomes));
    warnings.addAll(ended.warnings());
    summarise(schema.name() + ": ", ended.outcomes(), ended.failed());
    long unreported = ended.visited() - failed - counts.values().stream().mapToLong(n -> n).sum();
    if (call.out().isJson() && unreported > 0) {
      call.notices()
          .warn(
              "The output has no line for "
                  + HumanFormat.count(unreported, "tenant", "tenants")
                  + " that another process visited. See `varve catalog fleet --table "
                  + schema.name()
                  + "`.");
    }
    if (ended.failed() > failed) {
      RolloutPrinter.sayFailures(call.out(), ended);
    }
    if (ended.state() != Rollout.State.FINISHED) {
      call.notices()
          .warn(RolloutPrinter.sentence(ended) + " " + RolloutPrinter.advice(ended).orElse(""));
    } else if (ended.failed() > 0) {
      call.out()
          .say(
              TextStyle.PLAIN, "Mend those tenants and run this again: it passes over the others.");
    }
    return ended;
  }

  /** Works on a rollout until it ends, and shows the progress of all who work on it. */
  static Rollout await(
      CommandContext call,
      SteppedFleet fleet,
      SteppedFleet.Step first,
      Consumer<List<Fleet.Outcome>> listener) {
    AtomicLong shown = new AtomicLong();
    try (ProgressMeter progress =
        call.resultProgress("Ensuring " + first.rollout().table(), "tenants")) {
      return fleet.await(
          first,
          step -> {
            listener.accept(step.outcomes());
            long visited = step.rollout().visited();
            progress.total(step.rollout().tenants());
            progress.advance(visited - shown.getAndSet(visited));
          });
    }
  }

  private void summarise(String start, Map<EnsureResult.Outcome, Long> outcomes, long failures) {
    SchemaChangePrinter.warn(call, warnings);
    StringJoiner summary = new StringJoiner(", ", start, ".");
    outcomes.forEach((outcome, count) -> summary.add(count + " " + JsonValues.word(outcome)));
    call.out()
        .say(
            failures == 0 ? TextStyle.GOOD : TextStyle.BAD,
            summary.add(failures + " failed").toString());
  }

  private void report(TableSchema schema, List<Fleet.Outcome> outcomes) {
    for (Fleet.Outcome outcome : outcomes) {
      outcome.result().ifPresent(result -> report(outcome.tenant(), result));
      outcome.failure().ifPresent(failure -> report(outcome.tenant(), schema, failure));
    }
    call.out().flush();
  }

  private void report(String tenant, EnsureResult result) {
    counts.merge(result.outcome(), 1L, Long::sum);
    warnings.addAll(result.warnings());
    if (call.out().isJson() || result.outcome() != EnsureResult.Outcome.UNCHANGED) {
      TenantEnsured line = new TenantEnsured(EnsureResponse.of(result, options.isDryRun()), tenant);
      call.out().result(line, TextStyle.PLAIN, tenant + ": " + sentence.apply(result));
    }
  }

  private void report(String tenant, TableSchema schema, VarveException failure) {
    failed++;
    String message = OptionSpelling.COMMAND_LINE.messageOf(failure);
    TenantFailed line =
        new TenantFailed(schema.name(), "failed", failure.code(), failure.getMessage(), tenant);
    call.out().result(line, TextStyle.BAD, tenant + ": " + message);
  }

  /** The result for a tenant where the schema was ensured. */
  private record TenantEnsured(@JsonUnwrapped EnsureResponse result, String tenant) {}

  /** The result for a tenant where ensuring the schema failed. */
  private record TenantFailed(
      String table, String outcome, ErrorCode code, @Nullable String detail, String tenant) {}
}
