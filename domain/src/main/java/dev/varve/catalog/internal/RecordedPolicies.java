package dev.varve.catalog.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.EventType;
import dev.varve.schema.ColumnType;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The row-level security that an import found on a table. It has a key of its own, beside the
 * schema, so that it changes no fingerprint and adds no generation.
 *
 * @param tableId a table that is dropped and created again has another id, and so no policies
 */
record RecordedPolicies(int tableId, List<String> sql) {
  private static final int MOST_BYTES = 512 * 1024;

  /** Refuses what cannot be stored, before an import writes anything. */
  static void check(String table, List<String> sql) {
    sql.forEach(ColumnType.TEXT::convert);
    if (new RecordedPolicies(0, sql).encode().length > MOST_BYTES) {
      throw Errors.cannot(
          ErrorCode.TOO_LARGE,
          "record the policies of table " + table,
          "they take more than 512 KiB",
          "Move their conditions into functions");
    }
  }

  static List<String> read(TenantView view, TableState table) {
    Bytes stored = view.get(Keyspace.policies(table.name()));
    if (stored == null) {
      return List.of();
    }
    ByteReader in = ByteReader.checksummed(stored.array(), "the policies of table " + table.name());
    return in.smallCount() == table.id()
        ? Stream.generate(in::text).limit(in.smallCount()).toList()
        : List.of();
  }

  void write(CommitContext commit, String table) {
    byte[] encoded = encode();
    commit.keys().put(Keyspace.policies(table), encoded);
    commit.record(
        EventType.POLICIES_RECORDED, Map.of("table", table, "hash", Hash.of(encoded).toString()));
  }

  private byte[] encode() {
    ByteWriter out = new ByteWriter().count(tableId).count(sql.size());
    sql.forEach(out::text);
    return out.toChecksummedBytes();
  }
}
