package dev.varve.replication.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ports.spi.node.NodeStateStore;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The keys of the state that a node stores in its SQLite file. The keys of parked events are not
 * here: they are the same as a tenant's, and start in lower case.
 */
final class NodeKeys {
  static final byte[] FORMAT = {'F'};
  static final byte[] OPTIONS = {'N'};
  static final byte[] REPORT = {'S'};

  /** The report's version, by itself. */
  static final byte[] VERSION = {'V'};

  /** The schema cookie when the triggers were last brought up to date. */
  static final byte[] COOKIE = {'K'};

  static final byte[] LAST_TABLE_ID = {'I'};
  static final byte[] LAST_EVENT = {'E'};

  /** The stream's identity, and the number of the last message that was taken from it. */
  static final byte[] POSITION = {'P'};

  /** How many events have not fitted the schema. */
  static final byte[] MISMATCHES = {'M'};

  static final byte[] TABLES = {'T'};
  static final byte[] OUTBOX = {'O'};

  /** The pieces of large events that have not arrived whole. */
  static final byte[] PIECES = {'C'};

  /** How far each table's known rows have been checked for deletions that no trigger saw. */
  static final byte[] SWEEPS = {'W'};

  /** The number and the hash of the last message that was taken. */
  static final byte[] LAST_MESSAGE = {'Q'};

  /** Why the node may not run on this file. */
  static final byte[] STOPPED = {'X'};

  /** Present while this node's id may have events and posts that did not come from this file. */
  static final byte[] NEW_TO_ID = {'U'};

  /** Rows that were copied from a peer may already hold the messages through this number. */
  static final byte[] COPIED_THROUGH = {'J'};

  /** For each table that was not listed, the messages in which its events were skipped. */
  static final byte[] SKIPPED = {'G'};

  static final byte[] OVERWRITTEN = {'Z', 'o'};
  static final byte[] KEY_CONFLICTS = {'Z', 'k'};

  /** The highest event numbers that have been seen, by run. */
  static final byte[] SEEN = {'H'};

  /** The bounds of the keys of parked events. */
  static final byte[] PARKED_FROM = {'a'};

  static final byte[] PARKED_TO = {'z' + 1};

  private NodeKeys() {}

  /** A table's {@link TableVersions}. */
  static byte[] versions(int table) {
    return new ByteWriter().octet('A').count(table).toBytes();
  }

  /** The start of the keys of a table's {@link HeldRow}s. */
  static Bytes held(int table) {
    return Bytes.of(new ByteWriter().octet('D').count(table));
  }

  /** The start of the keys of the rows that one rebuild holds. A row's identity follows. */
  static Bytes held(int table, int rebuild) {
    return held(table).plus(Bytes.of(new ByteWriter().count(rebuild)));
  }

  /** Present for a table that was added to the node's list while the file was in use. */
  static byte[] listedLate(int table) {
    return new ByteWriter().octet('Y').count(table).toBytes();
  }

  static void clear(NodeStateStore state, Bytes start) {
    state.clear(start.array(), start.pastPrefix().array());
  }

  /** Up to {@code most} entries whose keys have this start, by the rest of their keys. */
  static SortedMap<Bytes, byte[]> under(NodeStateStore state, Bytes start, int most) {
    SortedMap<Bytes, byte[]> found = new TreeMap<>();
    state.scan(
        start.array(),
        start.pastPrefix().array(),
        (key, value) -> {
          found.put(Bytes.wrap(key).from(start.length()), value);
          return found.size() < most;
        });
    return found;
  }

  static void add(NodeStateStore state, byte[] key, long more) {
    setCount(state, key, count(state, key) + more);
  }

  static byte[] table(String name) {
    return new ByteWriter().raw(TABLES).raw(name.getBytes(UTF_8)).toBytes();
  }

  static byte[] sweep(int table) {
    return new ByteWriter().raw(SWEEPS).count(table).toBytes();
  }

  /** The start of the keys of a table's {@link RowDigests}. A row's identity follows. */
  static Bytes rows(int table) {
    return Bytes.of(new ByteWriter().octet('R').count(table));
  }

  static byte[] outbox(long number) {
    return new ByteWriter().raw(OUTBOX).fixed(number).toBytes();
  }

  /** The start of the keys that list a table's events in the outbox. */
  static byte[] inFlight(int table) {
    return new ByteWriter().octet('L').count(table).toBytes();
  }

  /** The start of the keys that list a row's events in the outbox. Their numbers follow. */
  static byte[] inFlight(int table, Bytes row) {
    return new ByteWriter().raw(inFlight(table)).hash(Hash.of(row.array())).toBytes();
  }

  /** The highest number that has been seen from one run of one node. */
  static byte[] seen(String run) {
    return new ByteWriter().raw(SEEN).text(run).toBytes();
  }

  /** The start of the keys of a large event's pieces. How many there are follows, then which. */
  static byte[] pieces(String eventId) {
    return new ByteWriter().raw(PIECES).text(eventId).toBytes();
  }

  /** Past every key that starts with this one. */
  static byte[] past(byte[] start) {
    return Bytes.wrap(start).pastPrefix().array();
  }

  static long count(NodeStateStore nodeStateStore, byte[] key) {
    byte[] stored = nodeStateStore.get(key);
    return stored == null ? 0 : ByteReader.checksummed(stored, "a node's counter").count();
  }

  static long setCount(NodeStateStore nodeStateStore, byte[] key, long count) {
    nodeStateStore.put(key, new ByteWriter().count(count).toChecksummedBytes());
    return count;
  }
}
