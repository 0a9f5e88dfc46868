package dev.varve.catalog.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.EventType;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that a tenant's clients declared and that came back stale. They are stored in the
 * tenant's own partition, so those clients can go on and no other tenant learns of them.
 */
final class StatedSchemas {
  private StatedSchemas() {}

  /** The schema as it was declared, with its version and renames; null if none was. */
  static @Nullable TableSchema read(TenantView view, String table, Fingerprint fingerprint) {
    Bytes stored = view.get(Keyspace.statedSchema(table, fingerprint.toLong()));
    return stored == null ? null : TableSchema.parse(fileOf(stored));
  }

  static String fileOf(Bytes stored) {
    return ByteReader.checksummed(stored.array(), "a client's schema").text();
  }

  /** Unlike the schema's own hash, this one covers the version and the renames. */
  static String hashOf(String file) {
    return Hash.of(file.getBytes(UTF_8)).toString();
  }

  /** Whether a client of this schema would be refused because nobody has declared it. */
  static boolean isUnknown(TenantView view, TableSchema schema) {
    Fingerprint fingerprint = schema.fingerprint();
    return KnownFingerprint.read(view, schema.name(), fingerprint) == null
        && view.get(Keyspace.statedSchema(schema.name(), fingerprint.toLong())) == null
        && SchemaLine.read(view, schema.name()).find(fingerprint) == null;
  }

  /** {@code ids} has the table's id for each of the schema's columns that the table still has. */
  static void write(CommitContext commit, TableSchema schema, Map<String, Integer> ids) {
    commit
        .keys()
        .put(
            Keyspace.statedSchema(schema.name(), schema.fingerprint().toLong()),
            new ByteWriter().text(schema.toJson()).toChecksummedBytes());
    FormerNames.remember(commit.keys(), schema, ids);
    commit.record(
        EventType.CLIENT_SCHEMA_STATED,
        Map.of(
            "table",
            schema.name(),
            "fingerprint",
            schema.fingerprint().toString(),
            "hash",
            schema.hash(),
            "file_hash",
            hashOf(schema.toJson())));
  }
}
