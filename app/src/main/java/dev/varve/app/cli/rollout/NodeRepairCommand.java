package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.replication.spi.NodeComparison;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve node repair}: makes the rows of a node's file agree with those of another node. */
@Command(
    description = {
      "Make a file's rows agree with those of another node. Nodes and applications may keep running.",
      "The rows that it replaces or deletes are kept in the file's table _varve_discarded."
    },
    footer = "varve node repair --db shop.db --from east")
public final class NodeRepairCommand implements CliCommand {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The SQLite file.")
  private Path db = Path.of("");

  @Option(
      names = "--from",
      required = true,
      paramLabel = "NODE",
      description = "The running node whose rows are right.")
  private String from = "";

  @Option(
      names = "--dry-run",
      description = "Only name the rows that differ, and exit 1 if any does.")
  private boolean dryRun;

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    NodeComparison found =
        NodeFileOpener.ofNode(
            call,
            db,
            admin -> bus.withBus(call, admin.options(), nats -> admin.repair(nats, from, dryRun)));
    ComparisonPrinter printer = new ComparisonPrinter(call);
    if (dryRun) {
      printer.differences(found);
      return ComparisonPrinter.statusOfCheck(List.of(found));
    }
    long repaired = Math.max(0, found.different() - found.refused());
    printer.rows(found);
    printer.summary(
        found,
        "Repaired "
            + ComparisonPrinter.count(repaired)
            + " from node "
            + from
            + "."
            + (repaired == 0 ? "" : " What was replaced is in the table _varve_discarded."));
    return ComparisonPrinter.statusOfCopy(found);
  }
}
