package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.replication.spi.NodeComparison;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve node compare}: compares the rows of a node's file with those of every other node.
 */
@Command(
    description = {
      "Compare a file's rows with those of every other node, and name the keys that differ.",
      "The exit status is 1 if any does, and otherwise 3 if something could not be compared."
    },
    footer = "varve node compare --db shop.db")
public final class NodeCompareCommand implements CliCommand {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The SQLite file.")
  private Path db = Path.of("");

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    List<NodeComparison> found =
        NodeFileOpener.ofNode(
            call, db, admin -> bus.withBus(call, admin.options(), admin::compare));
    found.forEach(new ComparisonPrinter(call)::differences);
    if (found.isEmpty()) {
      call.out().say(TextStyle.QUIET, "The stream has no other node.");
    }
    return ComparisonPrinter.statusOfCheck(found);
  }
}
