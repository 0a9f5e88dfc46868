package dev.varve.app.cli.rollout;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.UserDatabases;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.replication.spi.NodeAdmin;
import dev.varve.replication.spi.NodeComparison;
import dev.varve.replication.spi.NodeOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve node join}: fills a new or restored SQLite file from a running node. */
@Command(
    description = {
      "Fill a new or restored file from a running node, while applications keep writing.",
      "A file that is missing or empty also gets that node's schema. Then start its node."
    },
    footer = "varve node join --db shop.db --id north --nats nats://127.0.0.1:4222")
public final class NodeJoinCommand implements CliCommand {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The SQLite file.")
  private Path db = Path.of("");

  @Option(
      names = "--id",
      paramLabel = "NAME",
      description = "The name of the file's node. Default: the file's last.")
  private @Nullable String id;

  @Option(
      names = "--from",
      paramLabel = "NODE",
      description = "The node to copy from. Default: the first that is fit.")
  private @Nullable String from;

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    if (Files.notExists(db)) {
      // Find what is wrong with the options before making a file.
      name(NodeOptions.NONE);
      bus.withBus(call, null, EventBus::extent);
      createFile();
    }
    return NodeFileOpener.use(call, db, admin -> join(call, admin));
  }

  private void createFile() {
    try {
      SqliteNodeFile.create(db);
    } catch (SqlDatabaseException failure) {
      throw UserDatabases.failed("create", db.toString(), failure);
    }
  }

  private String name(NodeOptions last) {
    if (id == null && last.id().isEmpty()) {
      throw Errors.invalid("join", "no node has run on the file, so it has no name", "Give --id");
    }
    return NodeOptions.checkName("node name", id == null ? last.id() : id);
  }

  private ExitStatus join(CommandContext call, NodeAdmin admin) {
    NodeOptions last = admin.options();
    String name = name(last);
    String address = bus.address(call, last).toString();
    NodeComparison copied =
        bus.withBus(call, last, nats -> admin.join(nats, name, address, bus.stream(last), from));
    String tables =
        NodeFileOpener.use(call, db, joined -> String.join(",", joined.options().tables()));
    String next =
        copied.isComplete()
            ? "Unless it is running, start its node: varve node run --db "
                + db
                + " --id "
                + name
                + (tables.isEmpty() ? "" : " --tables " + tables)
            : "That is not all, so run the command again.";
    new ComparisonPrinter(call)
        .summary(
            copied,
            "Took "
                + ComparisonPrinter.count(copied.different())
                + " from node "
                + copied.peer()
                + ". "
                + next);
    return ComparisonPrinter.statusOfCopy(copied);
  }
}
