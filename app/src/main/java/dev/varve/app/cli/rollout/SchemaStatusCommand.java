package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.app.json.TableResponse;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.TableInfo;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.NodeAdmin;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.SchemaReport;
import dev.varve.rollout.PendingTable;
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
public final class SchemaStatusCommand implements CliCommand {
  @Mixin private ParkedEventOptions queues = new ParkedEventOptions();

  @Option(names = "--cluster", description = "Compare every node with this one, or with most.")
  private boolean cluster;

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    Path db = queues.db();
    if (db == null) {
      return cluster ? showCluster(call, null, null) : showTenant(call);
    }
    return NodeFileOpener.use(
        call,
        db,
        replica ->
            cluster
                ? showCluster(call, replica.report(), replica.options())
                : showFile(call, replica));
  }

  private ExitStatus showTenant(CommandContext call) {
    Catalog catalog = call.tenant().catalog();
    String only = queues.table();
    Map<String, Long> pending = counts(call.tenant().events().pending());
    List<TableInfo> tables = only == null ? catalog.list() : List.of(catalog.describe(only));
    TextTable<TableInfo> textTable =
        new TextTable<TableInfo>()
            .column("TABLE", TableInfo::name)
            .column("GENERATION", TableInfo::generation)
            .column("FINGERPRINT", TableInfo::fingerprint, table -> TextStyle.ACCENT)
            .column("PENDING", table -> pending.getOrDefault(table.name(), 0L));
    call.out()
        .list(
            tables.stream(),
            table ->
                new TenantTableStatus(
                    TableResponse.of(table), pending.getOrDefault(table.name(), 0L)),
            textTable);
    if (tables.isEmpty()) {
      call.out().say(TextStyle.QUIET, "The tenant has no tables. For a node's file, give --db.");
    }
    return ExitStatus.DONE;
  }

  private static Map<String, Long> counts(List<PendingTable> pending) {
    return pending.stream().collect(Collectors.toMap(PendingTable::table, PendingTable::pending));
  }

  private ExitStatus showFile(CommandContext call, NodeAdmin replica) {
    SchemaReport report = replica.report();
    String only = queues.table();
    if (only != null && !report.tables().containsKey(only)) {
      throw Errors.notFound(
          "show table " + Errors.quote(only), "the file has none", "Correct --table");
    }
    Map<String, Long> pending = counts(replica.isNode() ? replica.queues().pending() : List.of());
    List<NodeTableStatus> tables =
        report.tables().entrySet().stream()
            .filter(table -> only == null || table.getKey().equals(only))
            .map(
                it ->
                    NodeTableStatus.of(
                        it.getKey(), it.getValue(), pending.getOrDefault(it.getKey(), 0L)))
            .toList();
    long allPending = pending.values().stream().mapToLong(Long::longValue).sum();
    call.out()
        .details(
            new NodeFileStatus(
                NodeSchemaResult.of(report), allPending, call.out().isJson() ? tables : null));
    call.out().say(TextStyle.PLAIN, "");
    call.out()
        .table(
            tables,
            new TextTable<NodeTableStatus>()
                .column("TABLE", NodeTableStatus::table)
                .column("FINGERPRINT", NodeTableStatus::fingerprint, table -> TextStyle.ACCENT)
                .column("PENDING", NodeTableStatus::pending)
                .column("LEFT OUT", NodeTableStatus::leftOut, table -> TextStyle.WARNING));
    if (!replica.isNode()) {
      call.notices()
          .note("No node has run on this file, so this is the state that one would start with.");
    }
    return ExitStatus.DONE;
  }

  private ExitStatus showCluster(
      CommandContext call, @Nullable SchemaReport own, @Nullable NodeOptions last) {
    ClusterSchemas nodes =
        ClusterSchemas.of(
            own, bus.withBus(call, last, EventBus::posts), Instant.now(), queues.table());
    TextTable<ClusterSchemas.ClusterMember> textTable =
        new TextTable<ClusterSchemas.ClusterMember>()
            .column("NODE", ClusterSchemas.ClusterMember::node)
            .column(
                "STATUS",
                node -> JsonValues.word(node.agreement()) + (node.silent() ? ", silent" : ""),
                node ->
                    node.differences().isEmpty() && !node.silent() ? TextStyle.GOOD : TextStyle.BAD)
            .column("VERSION", reported(SchemaReport::version))
            .column("HASH", reported(report -> report.watchedHash().substring(0, 16)))
            .column(
                "LAST SEEN",
                node -> node.lastSeen() == null ? "never" : HumanFormat.time(node.lastSeen()))
            .column("MIGRATION", reported(SchemaReport::migration));
    if (call.out().list(nodes.members().stream(), ClusterNodeStatus::of, textTable) == 0) {
      call.out().say(TextStyle.QUIET, "No node has posted its schema.");
    }
    for (ClusterSchemas.ClusterMember node : nodes.members()) {
      node.differences()
          .forEach(what -> call.out().say(TextStyle.WARNING, node.node() + " " + what));
    }
    return ExitStatus.foundIf(!nodes.mismatched().isEmpty());
  }

  private static Function<ClusterSchemas.ClusterMember, @Nullable Object> reported(
      Function<SchemaReport, @Nullable Object> fact) {
    return node -> node.report() == null ? null : fact.apply(node.report());
  }
}
