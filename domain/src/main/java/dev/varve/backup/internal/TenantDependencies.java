package dev.varve.backup.internal;

import dev.varve.catalog.internal.CatalogIntegrityCheck;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.CheckpointSigner;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Copies the data in the system partition that a tenant depends on (its schemas and the ledger's
 * public keys), when that tenant is exported or moved by itself.
 */
final class TenantDependencies {
  private TenantDependencies() {}

  /**
   * The schemas that this tenant uses, and no others: a tenant's backup must reveal nothing about
   * other tenants.
   */
  static Stream<Bytes> schemas(BackupStore backupStore, Partition tenant) {
    return CatalogIntegrityCheck.schemasOf(backupStore.reader(tenant)).stream()
        .map(
            hash -> {
              Bytes schema = backupStore.reader(Partition.SYSTEM).get(Keyspace.snapshot(hash));
              if (schema == null || !Hash.of(schema.array()).equals(hash)) {
                throw Errors.corrupt(
                    "read the schema " + hash, "its snapshot is missing or was changed");
              }
              return schema;
            });
  }

  static void addSchema(PartitionLoader loader, Bytes schema) {
    TypedKey typedKey = Keyspace.snapshot(Hash.of(schema.array()));
    loader.changeSystem(
        system -> {
          if (system.get(typedKey) == null) {
            system.append(typedKey, schema.array());
          }
        });
  }

  static Optional<Bytes> keys(BackupStore backupStore) {
    return Optional.ofNullable(backupStore.reader(Partition.SYSTEM).get(Keyspace.LEDGER_KEYS));
  }

  /**
   * Adds the keys that signed the tenant's old checkpoints after the target's own keys, which
   * continue to sign.
   */
  static void addKeys(PartitionLoader loader, Bytes keys) {
    loader.changeSystem(
        system ->
            system.put(
                Keyspace.LEDGER_KEYS,
                CheckpointSigner.merged(system.get(Keyspace.LEDGER_KEYS), keys)));
  }
}
