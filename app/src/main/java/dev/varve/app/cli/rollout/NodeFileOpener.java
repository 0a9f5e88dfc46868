package dev.varve.app.cli.rollout;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.app.cli.CommandContext;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.UserDatabases;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeAdmin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;

/** Opens the application's SQLite file that {@code --db} names, for the duration of a command. */
final class NodeFileOpener {
  private NodeFileOpener() {}

  /**
   * Runs {@code work} on an existing file, and converts SQL failures to {@code VarveException}s.
   */
  static <T> T use(CommandContext call, Path path, Function<NodeAdmin, T> work) {
    call.settings().refuseServer("use --db");
    if (!Files.isRegularFile(path)) {
      throw Errors.notFound("open " + path, "there is no such file", "Give a SQLite file's path");
    }
    try (NodeFile file = SqliteNodeFile.open(path)) {
      return work.apply(new NodeAdmin(file, host(call)));
    } catch (SqlDatabaseException failure) {
      throw UserDatabases.failed("use", path.toString(), failure);
    }
  }

  /** The same, for a file on which a node has run. */
  static <T> T ofNode(CommandContext call, Path path, Function<NodeAdmin, T> work) {
    return use(
        call,
        path,
        replica -> {
          if (!replica.isNode()) {
            throw Errors.notFound(
                "use " + path + " as a node", "no node has run on it", "See `varve node run`");
          }
          return work.apply(replica);
        });
  }

  private static HostProcess host(CommandContext call) {
    String version = NodeFileOpener.class.getPackage().getImplementationVersion();
    return new HostProcess(
        call.processContext().user(),
        Objects.requireNonNullElse(version, "(not packaged)"),
        Time.system(),
        Randomness.system(),
        call.notices()::warn);
  }
}
