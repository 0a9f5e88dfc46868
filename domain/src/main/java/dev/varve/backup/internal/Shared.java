package dev.varve.backup.internal;

import dev.varve.catalog.internal.CatalogCheck;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.Notary;
import dev.varve.ports.store.Partition;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Copies the data in the system partition that a tenant depends on (its schemas and the ledger's
 * public keys), when that tenant is exported or moved by itself.
 */
final class Shared {
  private Shared() {}

  /**
   * The schemas that this tenant uses, and no others: a tenant's backup must reveal nothing about
   * other tenants.
   */
  static Stream<Bytes> schemas(Site site, Partition tenant) {
    return CatalogCheck.schemasOf(site.reader(tenant)).stream()
        .map(
            hash -> {
              Bytes schema = site.reader(Partition.SYSTEM).get(Keyspace.snapshot(hash));
              if (schema == null || !Hash.of(schema.array()).equals(hash)) {
                throw Errors.corrupt(
                    "read the schema " + hash, "its snapshot is missing or was changed");
              }
              return schema;
            });
  }

  static void addSchema(Landing landing, Bytes schema) {
    Slot slot = Keyspace.snapshot(Hash.of(schema.array()));
    landing.changeSystem(
        system -> {
          if (system.get(slot) == null) {
            system.append(slot, schema.array());
          }
        });
  }

  static Optional<Bytes> keys(Site site) {
    return Optional.ofNullable(site.reader(Partition.SYSTEM).get(Keyspace.LEDGER_KEYS));
  }

  /**
   * Adds the keys that signed the tenant's old checkpoints after the target's own keys, which
   * continue to sign.
   */
  static void addKeys(Landing landing, Bytes keys) {
    landing.changeSystem(
        system ->
            system.put(
                Keyspace.LEDGER_KEYS, Notary.merged(system.get(Keyspace.LEDGER_KEYS), keys)));
  }
}
