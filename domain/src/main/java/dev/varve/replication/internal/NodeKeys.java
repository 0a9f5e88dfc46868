package dev.varve.replication.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ports.spi.node.NodeStateStore;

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

  private NodeKeys() {}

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
    return new ByteWriter().octet('H').text(run).toBytes();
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
