package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.CatalogShapes;
import dev.varve.app.json.NodeShapes;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.TableInfo;
import dev.varve.error.internal.Errors;
import dev.varve.ports.internal.node.EventBus;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.internal.node.Cluster;
import dev.varve.rollout.internal.node.NodeOptions;
import dev.varve.rollout.internal.node.Replica;
import dev.varve.rollout.internal.node.SchemaReport;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve schema status}: shows the schema of a tenant or a node, or how the nodes' schemas
 * differ.
 */
@Command(
    description = {
      "Show the schema of a tenant or of a node's file, or how the nodes' schemas differ.",
      "With --cluster the exit status is 1 if any does."
    },
    footer = "varve schema status --db shop.db --cluster")
public final class SchemaStatus implements Action {
  @Mixin private QueueOptions queues = new QueueOptions();

  @Option(names = "--cluster", description = "Compare every node with this one, or with most.")
  private boolean cluster;

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public Exit run(Invocation call) {
    Path db = queues.db();
    if (db == null) {
      return cluster ? showCluster(call, null, null) : showTenant(call);
    }
    return OpenFile.use(
        call,
        db,
        file -> {
          Replica replica = Replica.visit(file, OpenFile.host(call));
          return cluster
              ? showCluster(call, replica.report(), replica.options())
              : showFile(call, replica);
        });
  }

  private Exit showTenant(Invocation call) {
    Catalog catalog = call.tenant().catalog();
    String only = queues.table();
    Map<String, Long> pending = counts(call.tenant().events().pending());
    List<TableInfo> tables = only == null ? catalog.list() : List.of(catalog.describe(only));
    Layout<TableInfo> layout =
        new Layout<TableInfo>()
            .column("TABLE", TableInfo::name)
            .column("GENERATION", TableInfo::generation)
            .column("FINGERPRINT", TableInfo::fingerprint, table -> Style.ACCENT)
            .column("PENDING", table -> pending.getOrDefault(table.name(), 0L));
    call.out()
        .list(
            tables.stream(),
            table ->
                CatalogShapes.table(table).with("pending", pending.getOrDefault(table.name(), 0L)),
            layout);
    if (tables.isEmpty()) {
      call.out().say(Style.QUIET, "The tenant has no tables. For a node's file, give --db.");
    }
    return Exit.DONE;
  }

  private static Map<String, Long> counts(List<PendingTable> pending) {
    return pending.stream().collect(Collectors.toMap(PendingTable::table, PendingTable::pending));
  }

  private Exit showFile(Invocation call, Replica replica) {
    SchemaReport report = replica.report();
    String only = queues.table();
    if (only != null && !report.tables().containsKey(only)) {
      throw Errors.notFound(
          "show table " + Errors.quote(only), "the file has none", "Correct --table");
    }
    Map<String, Long> pending = counts(replica.isNode() ? replica.backlog().pending() : List.of());
    List<Shape> tables =
        report.tables().entrySet().stream()
            .filter(table -> only == null || table.getKey().equals(only))
            .map(
                it ->
                    NodeShapes.table(
                        it.getKey(), it.getValue(), pending.getOrDefault(it.getKey(), 0L)))
            .toList();
    Shape state =
        NodeShapes.schema(report)
            .with("pending", pending.values().stream().mapToLong(Long::longValue).sum());
    call.out().details(call.out().isJson() ? state.with("tables", tables) : state);
    call.out().say(Style.PLAIN, "");
    call.out()
        .table(
            tables,
            new Layout<Shape>()
                .column("TABLE", table -> table.members().get("table"))
                .column(
                    "FINGERPRINT",
                    table -> table.members().get("fingerprint"),
                    table -> Style.ACCENT)
                .column("PENDING", table -> table.members().get("pending"))
                .column(
                    "LEFT OUT", table -> table.members().get("left_out"), table -> Style.WARNING));
    if (!replica.isNode()) {
      call.notices()
          .note("No node has run on this file, so this is the state that one would start with.");
    }
    return Exit.DONE;
  }

  private Exit showCluster(
      Invocation call, @Nullable SchemaReport own, @Nullable NodeOptions last) {
    Cluster nodes =
        Cluster.of(own, bus.visit(call, last, EventBus::posts), Instant.now(), queues.table());
    Layout<Cluster.Member> layout =
        new Layout<Cluster.Member>()
            .column("NODE", Cluster.Member::node)
            .column(
                "STATUS",
                node -> Shape.word(node.standing()) + (node.silent() ? ", silent" : ""),
                node -> node.differences().isEmpty() && !node.silent() ? Style.GOOD : Style.BAD)
            .column("VERSION", reported(SchemaReport::version))
            .column("HASH", reported(report -> report.watchedHash().substring(0, 16)))
            .column(
                "LAST SEEN",
                node -> node.lastSeen() == null ? "never" : Phrases.time(node.lastSeen()))
            .column("MIGRATION", reported(SchemaReport::migration));
    if (call.out().list(nodes.members().stream(), NodeShapes::member, layout) == 0) {
      call.out().say(Style.QUIET, "No node has posted its schema.");
    }
    for (Cluster.Member node : nodes.members()) {
      node.differences().forEach(what -> call.out().say(Style.WARNING, node.node() + " " + what));
    }
    return Exit.foundIf(!nodes.mismatched().isEmpty());
  }

  private static Function<Cluster.Member, @Nullable Object> reported(
      Function<SchemaReport, @Nullable Object> fact) {
    return node -> node.report() == null ? null : fact.apply(node.report());
  }
}
