package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.EnsureResponse;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.TableInfo;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve catalog ensure}: creates or changes tables to match the schemas in a file. */
@Command(
    description = "Make tables have the schemas in a file. The same schema again changes nothing.",
    footer = "varve catalog ensure clients.json --note \"Add a credit limit\"")
public final class CatalogEnsureCommand implements CliCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "JSON: one table schema or an array. - is standard input.")
  private String file = "";

  @Option(
      names = "--allow-breaking",
      description =
          "Allow changes that lose values or shut out existing writers, and a return to an earlier schema without a higher version.")
  private boolean allowBreaking;

  @Option(names = "--dry-run", description = "Say what would happen, and change nothing.")
  private boolean dryRun;

  @Option(names = "--note", paramLabel = "TEXT", description = "Keep this in the history entry.")
  private @Nullable String note;

  @Option(
      names = "--no-wait",
      description =
          "Return once the change holds for new writes, and leave its backfill to a service.")
  private boolean noWait;

  @Mixin private RolloutFlags rollout = new RolloutFlags();

  @Override
  public ExitStatus run(CommandContext call) {
    List<TableSchema> schemas = read(call.files().named(file));
    EnsureOptions options =
        EnsureOptions.defaults()
            .allowBreaking(allowBreaking)
            .dryRun(dryRun)
            .waiting(!noWait)
            .note(note);
    Optional<RolloutOptions> plan = rollout.options();
    if (plan.isPresent()) {
      return ExitStatus.foundIf(!inAllTenants(call, schemas, options, plan.get()));
    }
    Catalog catalog = call.tenant().catalog();
    for (TableSchema schema : schemas) {
      EnsureResult result;
      try (BackfillProgressPoller watch =
          new BackfillProgressPoller(call, catalog, schema.name())) {
        result = catalog.ensure(schema, options);
      }
      TextStyle style =
          result.outcome() == EnsureResult.Outcome.STALE ? TextStyle.WARNING : TextStyle.PLAIN;
      call.out()
          .result(EnsureResponse.of(result, dryRun).declaring(schema), style, sentence(result));
      SchemaChangePrinter.print(call.out(), result.changes());
      SchemaChangePrinter.warn(call, result.warnings());
      if (!dryRun && result.table().backfilledRows().isPresent()) {
        call.out()
            .say(
                TextStyle.WARNING,
                "Its old rows are yet to be checked. A running service does that; so does this command without --no-wait.");
      }
      call.out().flush();
    }
    return ExitStatus.DONE;
  }

  /**
   * Returns true if no tenant failed. A rollout that does not finish holds back the later tables.
   */
  private boolean inAllTenants(
      CommandContext call, List<TableSchema> schemas, EnsureOptions options, RolloutOptions plan) {
    boolean everywhere = true;
    for (TableSchema schema : schemas) {
      FleetRollout fleet = new FleetRollout(call, options, this::sentence);
      if (dryRun) {
        everywhere &= fleet.preview(schema);
      } else if (rollout.detaches()) {
        RolloutPrinter.print(
            call.out(), call.varve().fleet().startRollout(schema, plan.ensuring(options)));
      } else {
        Rollout ended = fleet.run(schema, plan);
        if (ended.state() != Rollout.State.FINISHED) {
          if (schemas.indexOf(schema) < schemas.size() - 1) {
            call.notices()
                .warn("The tables after " + schema.name() + " in the file were not rolled out.");
          }
          return false;
        }
        everywhere &= ended.failed() == 0;
      }
    }
    return everywhere;
  }

  private static List<TableSchema> read(TextFile file) {
    String text = file.readAll(VarveLimits.REQUEST_BYTES);
    try {
      return TableSchema.parseAll(text);
    } catch (VarveException e) {
      throw file.withFileName(e);
    }
  }

  private String sentence(EnsureResult result) {
    TableInfo table = result.table();
    String state =
        "generation " + table.generation() + ", fingerprint " + table.fingerprint() + ".";
    return switch (result.outcome()) {
      case CREATED -> (dryRun ? "Would create " : "Created ") + table.name() + ": " + state;
      case CHANGED -> (dryRun ? "Would change " : "Changed ") + table.name() + ": " + state;
      case UNCHANGED -> table.name() + " is unchanged: " + state;
      case STALE ->
          "The schema is stale, so "
              + table.name()
              + " stays at version "
              + table.schema().version().orElse(0)
              + ": "
              + state;
    };
  }
}
