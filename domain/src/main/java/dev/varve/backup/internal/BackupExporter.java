package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.BackupKeyFilter.PartitionMetadata;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.spi.TenantNames;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a backup file of a store or a tenant. The same data gives the same file, from any backend
 * and at any time.
 */
public final class BackupExporter {
  private final BackupStore backupStore;
  private final BackupFrames.FrameWriter writer;
  private final TransferMeter meter;
  private final int format;
  private ByteWriter edits = new ByteWriter();
  private int waiting;
  private @Nullable Partition announced;

  private BackupExporter(
      BackupStore backupStore, int format, OutputStream out, TransferMeter meter) {
    this.format = format;
    this.backupStore = backupStore;
    this.writer = new BackupFrames.FrameWriter(out);
    this.meter = meter;
  }

  /** Exports one tenant, or the whole store if {@code tenant} is null. */
  public static void run(
      BackupStore backupStore, @Nullable Partition tenant, OutputStream out, TransferMeter meter) {

    Partition whole = tenant == null ? Partition.SYSTEM : tenant;
    int format = LedgerHeads.format(backupStore.reader(whole).get(Keyspace.HEAD));
    BackupExporter export = new BackupExporter(backupStore, format, out, meter);
    export.writer.write(
        BackupFrames.HEADER,
        new ByteWriter()
            .count(format)
            .optionalText(tenant == null ? null : tenant.name())
            .toBytes());
    // Shared data (schemas, ledger keys) is exported last. It only grows, so it then includes
    // everything that the exported tenants refer to.
    if (tenant == null) {
      backupStore.tenants().forEach(each -> export.add(each, true));
      if (!export.add(Partition.SYSTEM, true)) {
        throw Errors.cannot(
            ErrorCode.CONFLICT,
            "export the store",
            "an import or a copy into it has begun",
            "Export again when that has ended");
      }
    } else if (export.add(tenant, false)) {
      TenantDependencies.schemas(backupStore, tenant)
          .forEach(schema -> export.writer.write(BackupFrames.SCHEMA, schema.array()));
      TenantDependencies.keys(backupStore)
          .ifPresent(keys -> export.writer.write(BackupFrames.KEYS, keys.array()));
    } else {
      throw TenantNames.unknown(tenant);
    }
    export.writer.write(BackupFrames.END, new byte[0]);
  }

  /** Exports one partition, and returns whether it exists. */
  private boolean add(Partition partition, boolean wholeStore) {
    PartitionMetadata metadata =
        new PartitionDumper(backupStore, partition, wholeStore).run(edit -> add(partition, edit));
    if (metadata == null) {
      return false;
    }
    if (LedgerHeads.format(metadata.head()) > format) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "export " + PartitionLoader.describe(partition),
          "its format version is newer than the store's was when the export began",
          "Export again");
    }
    flush(partition);
    writer.write(
        BackupFrames.METADATA,
        new ByteWriter()
            .bytes(metadata.listing().array())
            .bytes(metadata.head().array())
            .toBytes());
    if (!partition.equals(Partition.SYSTEM)) {
      meter.tenant();
    }
    return true;
  }

  /**
   * A frame is one transaction of the import. A range removal ends the frame, since it may cover
   * many keys.
   */
  private void add(Partition partition, KeyEdit edit) {
    edit.write(edits);
    waiting++;
    meter.add(edit);
    if (edits.length() >= BackupStore.BATCH_BYTES
        || waiting >= BackupStore.BATCH_KEYS
        || edit.kind() == KeyEdit.Kind.REMOVE_RANGE) {
      flush(partition);
    }
  }

  private void flush(Partition partition) {
    if (!partition.equals(announced)) {
      writer.write(BackupFrames.PARTITION, partition.name().getBytes(UTF_8));
      announced = partition;
    }
    writer.write(BackupFrames.EDITS, edits.toBytes());
    edits = new ByteWriter();
    waiting = 0;
  }
}
