package dev.varve.catalog.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
import java.util.HexFormat;

/** The canonical schemas, each stored once by its hash for all tenants. None ever changes. */
public final class Snapshots {
  private static final long CACHED_BYTES = 4L * Limits.MIB;

  private final TenantHandle system;
  private final Cache<Hash, TableSchema> stored =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_BYTES)
          .<Hash, TableSchema>weigher((hash, schema) -> schema.snapshot().length)
          .build();

  public Snapshots(TenantHandle system) {
    this.system = system;
  }

  static Hash hashOf(TableSchema schema) {
    return Hash.fromBytes(HexFormat.of().parseHex(schema.hash()));
  }

  /** Stores the schema's snapshot, ahead of the change that will refer to it. */
  void publish(TableSchema schema) {
    Slot slot = Keyspace.snapshot(hashOf(schema));
    if (stored.getIfPresent(hashOf(schema)) == null && system.reader().get(slot) == null) {
      system.commit(
          Change.reaching(
              Change.Reach.NEW_TENANT,
              commit -> {
                boolean absent = commit.keys().get(slot) == null;
                if (absent) {
                  commit.keys().append(slot, schema.snapshot());
                }
                return absent;
              }));
    }
  }

  /** The schema with this hash, its columns and indexes in canonical order. */
  TableSchema load(TenantView view, Hash hash) {
    TableSchema schema = stored.getIfPresent(hash);
    if (schema == null) {
      Bytes snapshot = view.sharedSnapshot(hash);
      if (snapshot == null || !Hash.of(snapshot.array()).equals(hash)) {
        throw Errors.corrupt("read the schema " + hash, "its snapshot is missing or was changed");
      }
      schema = TableSchema.parse(new String(snapshot.array(), UTF_8));
      stored.put(hash, schema);
    }
    return schema;
  }
}
