package dev.varve.catalog.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.HexFormat;

/**
 * Stores and caches canonical schemas, each stored once under its hash for all tenants. A snapshot
 * never changes, so a cached one is never stale. Whether a snapshot is stored is always asked of
 * the store, since a failover may have lost it.
 */
public final class SchemaSnapshots {
  private static final long CACHED_BYTES = 4L * VarveLimits.MIB;

  private final Cache<Hash, TableSchema> parsed =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_BYTES)
          .<Hash, TableSchema>weigher((hash, schema) -> schema.snapshot().length)
          .build();

  static Hash hashOf(TableSchema schema) {
    return Hash.fromBytes(HexFormat.of().parseHex(schema.hash()));
  }

  static boolean isStored(TenantView view, TableSchema schema) {
    return view.sharedSnapshot(hashOf(schema)) != null;
  }

  /** Stores the snapshot unless it is there, in the commit that refers to it. */
  static void store(CommitContext commit, TableSchema schema) {
    if (!isStored(commit.keys(), schema)) {
      commit.shared().append(Keyspace.snapshot(hashOf(schema)), schema.snapshot());
    }
  }

  /** The schema with this hash, its columns and indexes in canonical order. */
  TableSchema load(TenantView view, Hash hash) {
    TableSchema schema = parsed.getIfPresent(hash);
    if (schema == null) {
      Bytes snapshot = view.sharedSnapshot(hash);
      if (snapshot == null) {
        throw Errors.cannot(
            ErrorCode.CORRUPT,
            "read the schema " + hash,
            "its snapshot is missing",
            "Declare that schema again, or restore the store from a backup");
      } else if (!Hash.of(snapshot.array()).equals(hash)) {
        throw Errors.corrupt("read the schema " + hash, "its snapshot was changed");
      }
      schema = TableSchema.parse(new String(snapshot.array(), UTF_8));
      parsed.put(hash, schema);
    }
    return schema;
  }
}
