package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.internal.TableRebuild.RebuildStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The versions that a table has had on one node, and its latest rebuilds. A version is the start of
 * the schema's hash, a dot, and how many rebuilds in a row have kept that hash. So nodes that run
 * the same migrations agree on it.
 *
 * @param versions oldest first
 * @param skipped versions of other nodes that this one passed unseen, in a run of several
 *     migrations
 */
record TableVersions(List<String> versions, List<String> skipped, List<TableRebuild> rebuilds) {
  private static final int KEPT_REBUILDS = 4;

  /** For a table whose versions were never stored, as in a file of release 0.1. */
  static TableVersions of(TrackedTable table) {
    List<String> versions = new ArrayList<>();
    table.eras().forEach(era -> versions.add(0, first(era.hash())));
    return new TableVersions(versions, List.of(), List.of());
  }

  static TableVersions read(NodeStateStore state, TrackedTable table) {
    byte[] stored = state.get(NodeKeys.versions(table.id()));
    return stored == null ? of(table) : decode(stored);
  }

  /** The version that a change to the schema with this hash makes. */
  static String first(String hash) {
    return hash.substring(0, Math.min(16, hash.length())) + ".0";
  }

  String current() {
    return versions.isEmpty() ? "" : versions.get(versions.size() - 1);
  }

  boolean hasHash(String hash) {
    return current().startsWith(first(hash).replace(".0", "."));
  }

  boolean hasPassed(String version) {
    return versions.contains(version) || skipped.contains(version);
  }

  /** Whether this version is one from before the rebuild. */
  boolean precedes(String version, TableRebuild rebuild) {
    int index = versions.lastIndexOf(version);
    // A skipped version was passed within one of the rebuilds, so it may precede any of them.
    return index >= 0 ? index < rebuild.index() : skipped.contains(version);
  }

  String versionOf(TableRebuild rebuild) {
    return versions.get(rebuild.index());
  }

  List<TableRebuild> unfinished() {
    return rebuilds.stream().filter(one -> one.stage() != RebuildStage.DONE).toList();
  }

  @Nullable TableRebuild scanning() {
    return rebuilds.stream()
        .filter(one -> one.stage() == RebuildStage.SCANNING)
        .findFirst()
        .orElse(null);
  }

  /** After DDL that left the rows in place. */
  TableVersions altered(String hash) {
    return hasHash(hash) ? this : new TableVersions(plus(versions, first(hash)), skipped, rebuilds);
  }

  TableVersions rebuilt(String hash, List<Integer> added, Map<String, Integer> dropped) {
    String version = first(hash);
    if (hasHash(hash)) {
      int dot = current().indexOf('.') + 1;
      version = current().substring(0, dot) + (Integer.parseInt(current().substring(dot)) + 1);
    }
    List<TableRebuild> all = new ArrayList<>(rebuilds);
    all.replaceAll(one -> one.stage() == RebuildStage.SCANNING ? one.scanned() : one);
    while (all.size() >= KEPT_REBUILDS && all.get(0).stage() == RebuildStage.DONE) {
      all.remove(0);
    }
    all.add(new TableRebuild(versions.size(), RebuildStage.SCANNING, 0, Map.of(), added, dropped));
    return new TableVersions(plus(versions, version), skipped, all);
  }

  TableVersions with(TableRebuild changed) {
    return new TableVersions(
        versions,
        skipped,
        rebuilds.stream().map(one -> one.index() == changed.index() ? changed : one).toList());
  }

  /** The version before the rebuild; empty if none is known. */
  String versionBefore(TableRebuild rebuild) {
    return rebuild.index() == 0 ? "" : versions.get(rebuild.index() - 1);
  }

  /**
   * Whether the table has had this version, and no rebuild from then through the one at {@code
   * index}.
   */
  boolean isOnlyAlteredSince(String version, int index) {
    int since = versions.lastIndexOf(version);
    return since >= 0
        && rebuilds.stream().noneMatch(one -> one.index() > since && one.index() <= index);
  }

  /** Learns of the versions that this node passed unseen, from a peer that saw them one by one. */
  TableVersions learnFrom(TableVersions peer) {
    TableVersions next = this;
    for (TableRebuild rebuild : rebuilds) {
      next = next.separateAlteration(peer, rebuild);
    }
    return next.withSkipped(peer);
  }

  /**
   * An ALTER and a rebuild that kept the schema, when seen as one change, got the ALTER's version.
   */
  private TableVersions separateAlteration(TableVersions peer, TableRebuild rebuild) {
    String altered = versionOf(rebuild);
    String rebuilt = altered.replace(".0", ".1");
    int there = peer.versions.lastIndexOf(altered);
    boolean matters =
        peer.versions.contains(rebuilt) || (!rebuild.hasVerdict() && !rebuild.changes().isEmpty());
    if (!matters
        || versions.contains(rebuilt)
        || there <= peer.versions.lastIndexOf(versionBefore(rebuild))
        || !peer.isOnlyAlteredSince(versionBefore(rebuild), there)) {
      return this;
    }
    List<String> renamed = new ArrayList<>(versions);
    renamed.set(rebuild.index(), rebuilt);
    return new TableVersions(renamed, plus(skipped, altered), rebuilds);
  }

  /** The same for a file that has copied this one's rows, and so has no changes of its own. */
  TableVersions forCopy() {
    return new TableVersions(
        versions,
        skipped,
        rebuilds.stream()
            .map(
                one ->
                    new TableRebuild(
                        one.index(), RebuildStage.DONE, 0, Map.of(), List.of(), Map.of()))
            .toList());
  }

  private TableVersions withSkipped(TableVersions peer) {
    List<String> all = new ArrayList<>(skipped);
    peer.versions.subList(0, Math.max(0, peer.versions.indexOf(current()))).stream()
        .filter(version -> !hasPassed(version))
        .distinct()
        .forEach(all::add);
    return new TableVersions(versions, all, rebuilds);
  }

  /** Whether the peer has run this rebuild of this node, and has looked at its rows since. */
  boolean isReachedBy(TableVersions peer, TableRebuild rebuild) {
    int index = versions.lastIndexOf(peer.current());
    return peer.scanning() == null
        && (index >= 0 ? index >= rebuild.index() : peer.hasPassed(versionOf(rebuild)));
  }

  /** The peer's rebuilds that may be this one: those since the version before it. */
  List<TableRebuild> counterparts(TableVersions peer, TableRebuild rebuild) {
    int before = -1;
    for (int i = rebuild.index() - 1; i >= 0 && before < 0; i--) {
      before = peer.versions.lastIndexOf(versions.get(i));
    }
    int since = before;
    return peer.rebuilds.stream().filter(one -> one.index() > since).toList();
  }

  /**
   * Changes whenever parked events may have become fit to apply. Empty for a table never rebuilt.
   */
  String revision() {
    return rebuilds.isEmpty() && skipped.isEmpty()
        ? ""
        : "/"
            + versions.size()
            + "/"
            + skipped.size()
            + "/"
            + rebuilds.stream().filter(one -> !one.hasVerdict()).count();
  }

  private static List<String> plus(List<String> list, String more) {
    return Stream.concat(list.stream(), Stream.of(more)).toList();
  }

  byte[] encode() {
    return new ByteWriter()
        .list(versions, ByteWriter::text)
        .list(skipped, ByteWriter::text)
        .list(rebuilds, (out, one) -> one.encode(out))
        .toChecksummedBytes();
  }

  static TableVersions decode(byte[] stored) {
    ByteReader in = ByteReader.checksummed(stored, "a table's versions");
    return new TableVersions(
        in.list(ByteReader::text), in.list(ByteReader::text), in.list(TableRebuild::decode));
  }
}
