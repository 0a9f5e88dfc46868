package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.internal.TableRebuild.RebuildStage;
import dev.varve.rollout.internal.RowEvent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a node's rebuilds once every other node has run them too. It decides which columns were
 * converted, and sends the held values of the other columns, which the application wrote.
 */
record RebuildSettler(SqliteReplica replica, NodeMaintenance maintenance, Consumer<String> notes) {
  private static final int BATCH = 200;

  /** Returns whether it changed anything. */
  boolean run(List<PeerNode> peers) {
    List<String> due =
        replica.readTarget(
            target ->
                target.tables.watched().values().stream()
                    .filter(
                        table ->
                            isSending(target, table)
                                || !next(target, table, peers).equals(target.versions(table)))
                    .map(table -> table.found.name())
                    .toList());
    for (String name : due) {
      write(name, (target, table) -> target.save(table, next(target, table, peers)));
      // Parked writes are newer than the held values, so they go first.
      maintenance.catchUp();
      write(name, this::sendHeldValues);
    }
    return !due.isEmpty();
  }

  private void write(String name, BiConsumer<NodeTarget, WatchedTable> work) {
    replica.writeTarget(
        target -> {
          Optional.ofNullable(target.tables.watched().get(name))
              .ifPresent(table -> work.accept(target, table));
          return name;
        });
  }

  private static boolean isSending(NodeTarget target, WatchedTable table) {
    return target.versions(table).rebuilds().stream()
        .anyMatch(one -> one.stage() == RebuildStage.SENDING);
  }

  private static TableVersions next(NodeTarget target, WatchedTable table, List<PeerNode> peers) {
    TableVersions own = target.versions(table);
    List<TableVersions> others =
        peers.stream()
            .flatMap(peer -> Stream.ofNullable(peer.versions(table.found.name())))
            .toList();
    TableVersions next = own;
    for (TableVersions other : own.rebuilds().isEmpty() ? List.<TableVersions>of() : others) {
      next = next.learnFrom(other);
    }
    if (!next.equals(own)) {
      return next;
    }
    for (TableRebuild rebuild : own.rebuilds()) {
      if (rebuild.stage() == RebuildStage.WAITING
          && others.stream().allMatch(other -> own.isReachedBy(other, rebuild))) {
        next =
            next.with(
                rebuild.withVerdict(
                    others.stream()
                        .flatMap(other -> own.counterparts(other, rebuild).stream())
                        .toList()));
      }
    }
    return next;
  }

  private void sendHeldValues(NodeTarget target, WatchedTable table) {
    NodeStateStore state = target.file.notes();
    for (TableRebuild rebuild : target.versions(table).rebuilds()) {
      Bytes start = NodeKeys.held(table.tracked.id(), rebuild.index());
      while (rebuild.stage() == RebuildStage.SENDING) {
        SortedMap<Bytes, byte[]> batch = NodeKeys.under(state, start, BATCH);
        batch.forEach(
            (identity, held) -> {
              send(target, table, rebuild, identity, HeldRow.decode(held));
              state.delete(start.plus(identity).array());
            });
        if (batch.size() < BATCH) {
          target.save(table, target.versions(table).with(rebuild.at(RebuildStage.DONE)));
          report(table, rebuild);
          break;
        } else if (target.isFull()) {
          return;
        }
      }
    }
  }

  /** Leaves out values that a later write has replaced. */
  private static void send(
      NodeTarget target, WatchedTable table, TableRebuild rebuild, Bytes identity, HeldRow held) {
    List<String> written =
        table.columns.stream()
            .filter(
                name ->
                    held.after().containsKey(table.idOf(name))
                        && !rebuild.mayConvert(table.idOf(name)))
            .toList();
    List<Object> key = table.keyIn(identity);
    Map<String, @Nullable Object> row = written.isEmpty() ? null : table.rows.read(key);
    if (row == null) {
      return;
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>(row);
    values
        .keySet()
        .removeIf(
            name ->
                !written.contains(name)
                    || !Objects.equals(
                        held.after().get(table.idOf(name)), RowDigests.of(row.get(name))));
    if (!values.isEmpty()) {
      table.key().forEach(name -> values.put(name, row.get(name)));
      target.send(table, identity, RowEvent.Type.AMEND, values);
    }
  }

  private void report(WatchedTable table, TableRebuild rebuild) {
    List<String> converted =
        rebuild.changes().values().stream()
            .filter(ColumnChanges::converted)
            .map(ColumnChanges::name)
            .toList();
    notes.accept(
        "Every node has rebuilt "
            + table.found.name()
            + "."
            + (converted.isEmpty()
                ? ""
                : " Each keeps the values that it computed for "
                    + String.join(", ", converted)
                    + "."));
  }
}
