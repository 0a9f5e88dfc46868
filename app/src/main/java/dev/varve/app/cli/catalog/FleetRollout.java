package dev.varve.app.cli.catalog;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.EnsureResponse;
import dev.varve.app.json.JsonValues;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.schema.TableSchema;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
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

  /** Returns true if no tenant failed. */
  boolean run(TableSchema schema) {
    try (ProgressMeter progress = call.resultProgress("Ensuring " + schema.name(), "tenants")) {
      call.varve()
          .fleet()
          .ensure(schema, options)
          .forEach(
              outcome -> {
                outcome.result().ifPresent(result -> report(outcome.tenant(), result));
                outcome.failure().ifPresent(failure -> report(outcome.tenant(), schema, failure));
                call.out().flush();
                progress.advance(1);
              });
    }
    StringJoiner summary =
        new StringJoiner(
            ", ", schema.name() + (options.isDryRun() ? ", in a dry run: " : ": "), ".");
    counts.forEach((outcome, count) -> summary.add(count + " " + JsonValues.word(outcome)));
    call.out()
        .say(
            failed == 0 ? TextStyle.GOOD : TextStyle.BAD,
            summary.add(failed + " failed").toString());
    if (failed > 0) {
      call.out()
          .say(
              TextStyle.PLAIN, "Mend those tenants and run this again: it passes over the others.");
    }
    SchemaChangePrinter.warn(call, warnings);
    return failed == 0;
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
