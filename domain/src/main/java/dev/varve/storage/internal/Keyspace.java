package dev.varve.storage.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import java.math.BigInteger;

/**
 * Defines the families of keys that Varve stores, and builds their keys; {@link TelemetryKeys}
 * builds those for telemetry. A key starts with its family's letter. No key of a family is a prefix
 * of another, so a key followed by 0xff sorts after that key and before the next.
 */
public final class Keyspace {
  /** A kind of key. The values of a large family may be split, and carry a byte that says so. */
  public enum Family {
    // In the system partition.
    FORMAT('F', Space.STATE, false),
    TENANT('T', Space.STATE, false),
    LEDGER_KEYS('L', Space.STATE, false),
    UNSETTLED('M', Space.STATE, false),
    PROBE('P', Space.STATE, false),
    CHORES('C', Space.STATE, false),
    SNAPSHOT('S', Space.LOG, true),
    SCHEMA_LINE('N', Space.STATE, true),
    ADMIN_QUEUE('A', Space.STATE, false),
    ROLLOUT('O', Space.STATE, true),
    JOB_RANGE('J', Space.STATE, false),
    NEW_TENANT_TABLES('Z', Space.STATE, true),

    // In each tenant's partition.
    // Every write reads s, t and u and changes u. Just after the rows, they tend to share a page
    // with the newest.
    HEAD('u', Space.STATE, false),
    SETTINGS('s', Space.STATE, false),
    LEDGER('l', Space.LOG, true),
    TREE_NODES('m', Space.LOG, false),
    EXPIRED_LEAVES('e', Space.LOG, false),
    JOURNAL('w', Space.LOG, true),
    RECEIPT('k', Space.STATE, true),
    RECEIPTS_CLEARED('j', Space.STATE, false),
    TABLE_COUNT('n', Space.STATE, false),
    TABLE('t', Space.STATE, true),
    HISTORY('y', Space.LOG, false),
    FINGERPRINT('f', Space.STATE, false),
    STATED_SCHEMA('c', Space.STATE, true),
    FORMER_NAMES('a', Space.STATE, true),
    IMPORTED('i', Space.STATE, false),
    POLICIES('G', Space.STATE, true),
    BACKFILL('b', Space.STATE, false),
    GARBAGE('g', Space.STATE, false),
    BUFFER('B', Space.LOG, false),
    RECORD_ID('I', Space.STATE, false),
    SUBJECT('U', Space.STATE, false),
    TOTALS('W', Space.STATE, false),
    BUFFER_DAY('D', Space.STATE, false),
    DAY_SUBJECT('E', Space.STATE, false),
    BUFFER_DROP('X', Space.LOG, false),
    ACTIVE_RULES('R', Space.STATE, false),
    RULE_VERSION('V', Space.STATE, false),
    RULE_TEXT('Q', Space.LOG, true),
    RULE_KEY('Y', Space.STATE, false),
    QUEUE('q', Space.STATE, false),
    PARKED('p', Space.STATE, true),
    WAITING('o', Space.STATE, false),
    LATER_WRITES('z', Space.STATE, true),
    SEEN('d', Space.STATE, false),
    RECEIPTS_BY_ROW('h', Space.STATE, false),
    VERSION('v', Space.STATE, true),
    VERSIONS_BY_ENTRY('H', Space.STATE, false),
    ROW('r', Space.STATE, true),
    INDEX('x', Space.STATE, false);

    final char letter;
    final Space space;
    final boolean large;

    Family(char letter, Space space, boolean large) {
      this.letter = letter;
      this.space = space;
      this.large = large;
    }

    ByteWriter start() {
      return new ByteWriter().octet(letter);
    }

    TypedKey typedKey(ByteWriter key) {
      return new TypedKey(this, Bytes.of(key));
    }

    /** Whether a stored key is of this family, or is a piece of one that is. */
    public boolean has(Space in, Bytes key) {
      int first = key.startsWith(PIECES) ? 1 : 0;
      return in == space && key.length() > first && key.array()[first] == letter;
    }

    /** Every key of the family. */
    public KeySpan all() {
      return typedKey(start()).prefixSpan();
    }
  }

  /**
   * The prefix of the keys of a split value's extra pieces. The value's key and the piece's number
   * follow it.
   */
  static final Bytes PIECES = Bytes.wrap(new byte[] {(byte) 0xfe});

  public static final TypedKey FORMAT = Family.FORMAT.typedKey(Family.FORMAT.start());

  /** The public keys that sign checkpoints. */
  public static final TypedKey LEDGER_KEYS =
      Family.LEDGER_KEYS.typedKey(Family.LEDGER_KEYS.start());

  /** The ledger head. A tenant exists exactly when it has this key. */
  public static final TypedKey HEAD = Family.HEAD.typedKey(Family.HEAD.start());

  /** The tenant's settings; absent while all are at their defaults. */
  public static final TypedKey SETTINGS = Family.SETTINGS.typedKey(Family.SETTINGS.start());

  /** How many table ids the tenant has used. */
  public static final TypedKey TABLE_COUNT =
      Family.TABLE_COUNT.typedKey(Family.TABLE_COUNT.start());

  /** The day before which all idempotency receipts have been deleted. */
  public static final TypedKey RECEIPTS_CLEARED =
      Family.RECEIPTS_CLEARED.typedKey(Family.RECEIPTS_CLEARED.start());

  /** The schemas of the tables that every new tenant gets. */
  public static final TypedKey NEW_TENANT_TABLES =
      Family.NEW_TENANT_TABLES.typedKey(Family.NEW_TENANT_TABLES.start());

  private Keyspace() {}

  /** An entry about a tenant that waits to be appended to the admin ledger. */
  public static TypedKey queuedAdminEntry(long position, String tenant) {
    ByteWriter key = Family.ADMIN_QUEUE.start().fixed(position);
    return Family.ADMIN_QUEUE.typedKey(key.raw(tenant.getBytes(UTF_8)).octet(0));
  }

  /** The latest rollout of a table. */
  public static TypedKey rollout(String table) {
    return named(Family.ROLLOUT, table);
  }

  /** The start of the keys of the ranges of tenants into which a job is split. */
  public static TypedKey jobRanges(String job) {
    return named(Family.JOB_RANGE, job);
  }

  /** The start of the keys of the ranges of all jobs whose names start with this text. */
  public static TypedKey jobsStartingWith(String prefix) {
    return Family.JOB_RANGE.typedKey(Family.JOB_RANGE.start().raw(prefix.getBytes(UTF_8)));
  }

  public static TypedKey jobRange(String job, long run, int number) {
    return jobRanges(job).plus(Bytes.of(ordered(ordered(new ByteWriter(), run), number)));
  }

  public static TypedKey tenant(String name) {
    return named(Family.TENANT, name);
  }

  /**
   * Present while a tenant is being imported, copied in or deleted. The empty name stands for the
   * whole store.
   */
  public static TypedKey partitionClaim(String tenant) {
    return named(Family.UNSETTLED, tenant);
  }

  /** Written for a moment, to learn whether two connections reach one store. */
  public static TypedKey probe(long nonce) {
    return Family.PROBE.typedKey(Family.PROBE.start().fixed(nonce));
  }

  /**
   * Present while the tenant has a backfill to finish, or keys of a dropped table or index to
   * delete.
   */
  public static TypedKey maintenanceMarker(String tenant) {
    return named(Family.CHORES, tenant);
  }

  public static TypedKey snapshot(Hash hash) {
    return Family.SNAPSHOT.typedKey(Family.SNAPSHOT.start().hash(hash));
  }

  public static TypedKey ledger(long seq) {
    return Family.LEDGER.typedKey(ordered(Family.LEDGER.start(), seq));
  }

  /** The hashes of the large subtrees that end with this entry. */
  public static TypedKey treeNodes(long seq) {
    return Family.TREE_NODES.typedKey(ordered(Family.TREE_NODES.start(), seq));
  }

  /** The leaf hashes of some expired entries, from this one on. */
  public static TypedKey expiredLeaves(long seq) {
    return Family.EXPIRED_LEAVES.typedKey(ordered(Family.EXPIRED_LEAVES.start(), seq));
  }

  /** The start of the keys of the commits that were made while an export ran. */
  public static TypedKey journal(long export) {
    return Family.JOURNAL.typedKey(Family.JOURNAL.start().fixed(export));
  }

  public static TypedKey journal(long export, long commit) {
    return journal(export).plus(Bytes.of(ordered(new ByteWriter(), commit)));
  }

  /** The result of the request that carried an idempotency key with this hash on this day. */
  public static TypedKey receipt(long day, Hash key) {
    return Family.RECEIPT.typedKey(ordered(Family.RECEIPT.start(), day).hash(key));
  }

  public static TypedKey table(String name) {
    return named(Family.TABLE, name);
  }

  public static TypedKey history(String table, long generation) {
    return named(Family.HISTORY, table).plus(Bytes.of(ordered(new ByteWriter(), generation)));
  }

  /** The last generation of the table that had this fingerprint. Pruning leaves it. */
  public static TypedKey fingerprint(String table, long fingerprint) {
    return named(Family.FINGERPRINT, table).plus(Bytes.of(new ByteWriter().fixed(fingerprint)));
  }

  /** The start of the keys of all the table's {@link #fingerprint}s. */
  public static TypedKey fingerprints(String table) {
    return named(Family.FINGERPRINT, table);
  }

  /** The schemas of a table that rollouts have declared or replaced. Every tenant may read it. */
  public static TypedKey schemaLine(String table) {
    return named(Family.SCHEMA_LINE, table);
  }

  /** A schema that one of the tenant's clients was built for, and that the table never had. */
  public static TypedKey statedSchema(String table, long fingerprint) {
    return named(Family.STATED_SCHEMA, table).plus(Bytes.of(new ByteWriter().fixed(fingerprint)));
  }

  /** The names that the tenant's schemas have given in {@code renamed_from}. */
  public static TypedKey formerNames(String table) {
    return named(Family.FORMER_NAMES, table);
  }

  /** The start of the keys of the rows that were written while the table had parked events. */
  public static TypedKey laterWrites(String table) {
    return named(Family.LATER_WRITES, table);
  }

  /** The state of a table's queue of parked events; absent while it has none. */
  public static TypedKey queue(String table) {
    return named(Family.QUEUE, table);
  }

  /** The start of the keys of a table's parked events. */
  public static TypedKey parked(String table) {
    return named(Family.PARKED, table);
  }

  public static TypedKey parked(String table, long seq) {
    return parked(table).plus(Bytes.of(ordered(new ByteWriter(), seq)));
  }

  /** The start of the keys that say which parked events are for the row whose key has this hash. */
  public static TypedKey waiting(String table, Hash row) {
    return named(Family.WAITING, table).plus(Bytes.wrap(row.bytes()));
  }

  public static TypedKey waiting(String table, Hash row, long seq) {
    return waiting(table, row).plus(Bytes.of(ordered(new ByteWriter(), seq)));
  }

  /** Present once an event whose id has this hash has been applied or parked. */
  public static TypedKey seen(Hash id) {
    return Family.SEEN.typedKey(Family.SEEN.start().hash(id));
  }

  /** The row-level security that an import found on the table; absent if it never had any. */
  public static TypedKey policies(String table) {
    return named(Family.POLICIES, table);
  }

  /** How much of the table's schema history an import has recorded. */
  public static TypedKey imported(String table) {
    return named(Family.IMPORTED, table);
  }

  /** How far the table's rows have been checked and indexed for a change. */
  public static TypedKey backfill(String table) {
    return named(Family.BACKFILL, table);
  }

  /** Marks a dropped index, or with index 0 a dropped table, whose keys are yet to be removed. */
  public static TypedKey garbage(int tableId, int indexId) {
    return Family.GARBAGE.typedKey(Family.GARBAGE.start().count(tableId).count(indexId));
  }

  /** The start of a table's row keys. The primary key's values follow. */
  public static TypedKey rows(int tableId) {
    return Family.ROW.typedKey(Family.ROW.start().count(tableId));
  }

  /** The start of the keys of all a table's indexes. */
  public static TypedKey indexes(int tableId) {
    return Family.INDEX.typedKey(Family.INDEX.start().count(tableId));
  }

  /**
   * The start of an index's keys. Its values follow, and the primary key unless they are unique.
   */
  public static TypedKey index(int tableId, int indexId) {
    return Family.INDEX.typedKey(Family.INDEX.start().count(tableId).count(indexId));
  }

  /** The name in a key that is only a family and a name. */
  public static String nameIn(TypedKey typedKey) {
    if (typedKey.key().length() < 2) {
      throw damaged();
    }
    return new String(typedKey.key().array(), 1, typedKey.key().length() - 2, UTF_8);
  }

  /** The tenant whose name is in a key of the system partition. */
  public static Partition tenantIn(TypedKey typedKey) {
    try {
      return new Partition(nameIn(typedKey));
    } catch (IllegalArgumentException e) {
      throw damaged();
    }
  }

  static VarveException damaged() {
    return Errors.corrupt("read the store", "one of its keys is damaged");
  }

  /** The number in a {@link #ledger} key. */
  public static long seqIn(TypedKey typedKey) {
    long seq =
        typedKey.key().length() < 2
            ? -1
            : new BigInteger(1, typedKey.key().from(2).array()).longValue();
    // A damaged key can sort between two neighbours and still spell any number.
    if (seq < 0 || !ledger(seq).key().from(1).equals(typedKey.key().from(1))) {
      throw damaged();
    }
    return seq;
  }

  /** A zero byte terminates the name, since no name contains one. */
  private static TypedKey named(Family family, String name) {
    return family.typedKey(family.start().raw(name.getBytes(UTF_8)).octet(0));
  }

  /** A count of bytes, then the number in that many, so that numbers from 0 sort in order. */
  static ByteWriter ordered(ByteWriter out, long number) {
    int bytes = (Long.SIZE - Long.numberOfLeadingZeros(number) + 7) / 8;
    out.octet(bytes);
    for (int i = bytes - 1; i >= 0; i--) {
      out.octet((int) (number >>> (8 * i)));
    }
    return out;
  }
}
