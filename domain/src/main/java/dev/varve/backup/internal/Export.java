package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.Cargo.Closing;
import dev.varve.encoding.internal.Packer;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.tenancy.internal.Edit;
import dev.varve.tenancy.internal.TenantNames;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a backup file of a store or a tenant. The same data gives the same file, from any backend
 * and at any time.
 */
public final class Export {
  /** How every backup starts. */
  public static final String MAGIC = "varve-backup\n";

  private final Site site;
  private final Frames.Out out;
  private final Meter meter;
  private Packer edits = new Packer();
  private int waiting;
  private @Nullable Partition announced;

  private Export(Site site, OutputStream out, Meter meter) {
    this.site = site;
    this.out = new Frames.Out(out);
    this.meter = meter;
  }

  /** Exports one tenant, or the whole store if {@code tenant} is null. */
  public static void run(
      Site site, long version, @Nullable Partition tenant, OutputStream out, Meter meter) {
    Export export = new Export(site, out, meter);
    export.out.write(
        Frames.HEADER,
        new Packer().count(version).optionalText(tenant == null ? null : tenant.name()).toBytes());
    // Shared data (schemas, ledger keys) is exported last. It only grows, so it then includes
    // everything that the exported tenants refer to.
    if (tenant == null) {
      site.tenants().forEach(each -> export.add(each, true));
      if (!export.add(Partition.SYSTEM, true)) {
        throw Errors.cannot(
            ErrorCode.CONFLICT,
            "export the store",
            "an import or a copy into it has begun",
            "Export again when that has ended");
      }
    } else if (export.add(tenant, false)) {
      Shared.schemas(site, tenant)
          .forEach(schema -> export.out.write(Frames.SCHEMA, schema.array()));
      Shared.keys(site).ifPresent(keys -> export.out.write(Frames.KEYS, keys.array()));
    } else {
      throw TenantNames.unknown(tenant);
    }
    export.out.write(Frames.END, new byte[0]);
  }

  /** Exports one partition, and returns whether it exists. */
  private boolean add(Partition partition, boolean wholeStore) {
    Closing closing = new Dump(site, partition, wholeStore).run(edit -> add(partition, edit));
    if (closing == null) {
      return false;
    }
    flush(partition);
    out.write(
        Frames.CLOSING,
        new Packer().bytes(closing.listing().array()).bytes(closing.head().array()).toBytes());
    if (!partition.equals(Partition.SYSTEM)) {
      meter.tenant();
    }
    return true;
  }

  /**
   * A frame is one transaction of the import. A range removal ends the frame, since it may cover
   * many keys.
   */
  private void add(Partition partition, Edit edit) {
    edit.write(edits);
    waiting++;
    meter.add(edit);
    if (edits.length() >= Site.BATCH_BYTES
        || waiting >= Site.BATCH_KEYS
        || edit.kind() == Edit.Kind.REMOVE_RANGE) {
      flush(partition);
    }
  }

  private void flush(Partition partition) {
    if (!partition.equals(announced)) {
      out.write(Frames.PARTITION, partition.name().getBytes(UTF_8));
      announced = partition;
    }
    out.write(Frames.EDITS, edits.toBytes());
    edits = new Packer();
    waiting = 0;
  }
}
