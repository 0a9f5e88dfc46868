package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.BackupFrames.Frame;
import dev.varve.backup.internal.BackupKeyFilter.PartitionMetadata;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.spi.TenantNames;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a backup file, or restores it into a store. The restored store or tenant becomes usable
 * only after the last frame has been checked.
 */
public final class BackupImporter {
  private final BackupFrames.FrameReader reader;

  private final @Nullable Partition tenant;
  private final TransferMeter meter;

  /** Reads as far as the header. */
  public BackupImporter(InputStream file, TransferMeter meter) {

    this.meter = meter;
    reader = new BackupFrames.FrameReader(file);
    ByteReader header =
        ByteReader.of(expect(reader.next(), BackupFrames.HEADER).array(), "the backup's header");
    long written = header.count();
    if (written < FormatVersion.FIRST || written > FormatVersion.NEWEST) {
      throw Errors.invalid("read the backup", FormatVersion.unknown(written), "Upgrade Varve");
    }
    String name = header.optionalText();
    tenant = name == null ? null : TenantNames.partition(name);
  }

  /** The one tenant that the file holds; null if it holds a whole store. */
  public @Nullable Partition tenant() {
    return tenant;
  }

  /** Reads the rest, and writes nothing. */
  public void verify() {
    for (Frame frame = reader.next(); frame.type() != BackupFrames.END; frame = reader.next()) {
      if (frame.type() == BackupFrames.PARTITION && frame.bytes().length() > 0) {
        meter.tenant();
      } else if (frame.type() == BackupFrames.EDITS) {
        KeyEdit.readAll(frame.bytes()).forEach(meter::add);
      }
    }
  }

  public void into(BackupStore backupStore) {
    if (tenant == null) {
      storeInto(backupStore);
    } else {
      tenantInto(backupStore, tenant);
    }
  }

  private void storeInto(BackupStore backupStore) {
    StoreLoader loader =
        new StoreLoader(
            backupStore,
            false,
            () ->
                Errors.cannot(
                    ErrorCode.ALREADY_EXISTS,
                    "import",
                    "the store is not empty",
                    "Import into a new one"));
    for (boolean last = false; !last; ) {
      Partition partition = nextPartition();
      last = partition.equals(Partition.SYSTEM);
      PartitionLoader partitionLoader = loader.claim(partition);
      PartitionMetadata metadata = fill(partitionLoader);
      if (last) {
        expect(reader.next(), BackupFrames.END);
      }
      loader.activate(partitionLoader, metadata);
    }
  }

  private void tenantInto(BackupStore backupStore, Partition partition) {
    if (!nextPartition().equals(partition)) {
      throw BackupFrames.damaged("it holds another tenant than it says");
    }
    PartitionLoader partitionLoader =
        PartitionLoader.claim(
            backupStore,
            partition,
            (transaction, resuming) -> {
              WriteFences.requireOpenStore(transaction);
              if (!StoreLoader.isUnused(transaction, partition)) {
                throw Errors.cannot(
                    ErrorCode.ALREADY_EXISTS,
                    "import tenant " + partition.name(),
                    "the store has one of that name, which is not empty",
                    "Delete it first, or import into another store");
              }
            });
    PartitionMetadata metadata = fill(partitionLoader);
    for (Frame frame = reader.next(); frame.type() != BackupFrames.END; frame = reader.next()) {
      if (frame.type() == BackupFrames.KEYS) {
        TenantDependencies.addKeys(partitionLoader, frame.bytes());
      } else {
        TenantDependencies.addSchema(partitionLoader, expect(frame, BackupFrames.SCHEMA));
      }
    }
    partitionLoader.activate(metadata);
  }

  private Partition nextPartition() {
    String name = new String(expect(reader.next(), BackupFrames.PARTITION).array(), UTF_8);
    if (name.isEmpty()) {
      return Partition.SYSTEM;
    }
    meter.tenant();
    return TenantNames.partition(name);
  }

  private PartitionMetadata fill(PartitionLoader partitionLoader) {
    new PartitionSynchronizer(null, partitionLoader).run(false, meter.progressOnly());
    Frame frame = reader.next();
    for (; frame.type() == BackupFrames.EDITS; frame = reader.next()) {
      List<KeyEdit> edits = KeyEdit.readAll(frame.bytes());
      // The first release also exports a rollout's ranges, which may be ahead of its tenants.
      partitionLoader.apply(edits.stream().filter(BackupKeyFilter::isCopied).toList());
      edits.forEach(meter::add);
    }
    ByteReader closing = ByteReader.of(expect(frame, BackupFrames.METADATA).array(), "the backup");
    return new PartitionMetadata(Bytes.wrap(closing.bytes()), Bytes.wrap(closing.bytes()));
  }

  private static Bytes expect(Frame frame, char type) {
    if (frame.type() != type) {
      throw BackupFrames.damaged("its parts are not in a backup's order");
    }
    return frame.bytes();
  }
}
