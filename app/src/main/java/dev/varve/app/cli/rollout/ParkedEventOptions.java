package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CommandContext;
import dev.varve.rollout.PendingEvents;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that select parked events, those of a tenant or of a node's file, as a picocli mixin.
 */
final class ParkedEventOptions {
  @Option(names = "--db", paramLabel = "FILE", description = "A node's file, in place of a tenant.")
  private @Nullable Path db;

  @Option(names = "--table", paramLabel = "TABLE", description = "Only this table.")
  private @Nullable String table;

  @Nullable Path db() {
    return db;
  }

  @Nullable String table() {
    return table;
  }

  <T> T use(CommandContext call, Function<PendingEvents, T> work) {
    return db == null
        ? work.apply(call.tenant().events())
        : NodeFileOpener.ofNode(call, db, replica -> work.apply(replica.queues()));
  }
}
