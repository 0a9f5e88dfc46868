package dev.varve.app.commands.rollout;

import dev.varve.adapters.sqlite.internal.node.SqliteNodeFile;
import dev.varve.app.cli.Invocation;
import dev.varve.app.sources.Databases;
import dev.varve.error.internal.Errors;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.internal.node.NodeFile;
import dev.varve.ports.internal.sql.SqlFailure;
import dev.varve.rollout.internal.node.Replica;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;

/** Opens the application's SQLite file that {@code --db} names, for the duration of a command. */
final class OpenFile {
  private OpenFile() {}

  /**
   * Runs {@code work} on an existing file, and converts SQL failures to {@code VarveException}s.
   */
  static <T> T use(Invocation call, Path path, Function<NodeFile, T> work) {
    call.settings().refuseServer("use --db");
    if (!Files.isRegularFile(path)) {
      throw Errors.notFound("open " + path, "there is no such file", "Give a SQLite file's path");
    }
    try (NodeFile file = SqliteNodeFile.open(path)) {
      return work.apply(file);
    } catch (SqlFailure failure) {
      throw Databases.failed("use", path.toString(), failure);
    }
  }

  /** The same, for a file on which a node has run. */
  static <T> T ofNode(Invocation call, Path path, Function<Replica, T> work) {
    return use(
        call,
        path,
        file -> {
          Replica replica = Replica.visit(file, host(call));
          if (!replica.isNode()) {
            throw Errors.notFound(
                "use " + path + " as a node", "no node has run on it", "See `varve node run`");
          }
          return work.apply(replica);
        });
  }

  static Replica.Host host(Invocation call) {
    String version = OpenFile.class.getPackage().getImplementationVersion();
    return new Replica.Host(
        call.shell().user(),
        Objects.requireNonNullElse(version, "(not packaged)"),
        Time.system(),
        Randomness.system(),
        call.notices()::warn);
  }
}
