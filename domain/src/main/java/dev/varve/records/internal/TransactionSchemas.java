package dev.varve.records.internal;

import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Looks up the schemas that one transaction uses, and tracks those that came from a cache. */
final class TransactionSchemas {
  private final RecordAccess access;
  private final boolean usesCache;
  private final Set<TableRef> used = new HashSet<>();
  private final Map<String, Fingerprint> assumed = new HashMap<>();

  /** A stale schema ends as a conflict, so only a transaction that is retried may use the cache. */
  TransactionSchemas(RecordAccess access, boolean usesCache) {
    this.access = access;
    this.usesCache = usesCache;
  }

  TableSchema of(TableRef table) {
    used.add(table);
    TableSchema cached = usesCache ? access.cachedSchema(table) : null;
    if (cached == null) {
      return access.schema(table);
    } else if (table.pin() == null) {
      assumed.put(table.name(), cached.fingerprint());
    }
    return cached;
  }

  /** Like {@link #of}, but a table's current schema is fetched, and is no longer assumed. */
  TableSchema fetched(TableRef table) {
    if (table.pin() == null) {
      access.forgetSchema(table);
      assumed.remove(table.name());
    }
    return of(table);
  }

  /** The fingerprints that were taken to be current without asking, by table. */
  Map<String, Fingerprint> assumed() {
    return assumed;
  }

  /** Makes the next transaction fetch these schemas again. */
  void forget() {
    used.forEach(access::forgetSchema);
  }
}
