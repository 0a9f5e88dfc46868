package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.Cargo.Closing;
import dev.varve.backup.internal.Frames.Frame;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.tenancy.internal.Edit;
import dev.varve.tenancy.internal.TenantNames;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a backup file, or restores it into a store. The restored store or tenant becomes usable
 * only after the last frame has been checked.
 */
public final class Import {
  private final Frames.In in;
  private final long version;
  private final @Nullable Partition tenant;
  private final Meter meter;

  /** Reads as far as the header. */
  public Import(InputStream file, long version, Meter meter) {
    this.version = version;
    this.meter = meter;
    in = new Frames.In(file);
    Unpacker header = Unpacker.of(expect(in.next(), Frames.HEADER).array(), "the backup's header");
    long written = header.count();
    if (written != version) {
      throw Errors.invalid(
          "read the backup",
          "it has format version " + written + ", and this Varve reads version " + version,
          "Upgrade Varve");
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
    for (Frame frame = in.next(); frame.type() != Frames.END; frame = in.next()) {
      if (frame.type() == Frames.PARTITION && frame.bytes().length() > 0) {
        meter.tenant();
      } else if (frame.type() == Frames.EDITS) {
        Edit.readAll(frame.bytes()).forEach(meter::add);
      }
    }
  }

  public void into(Site site) {
    if (tenant == null) {
      storeInto(site);
    } else {
      tenantInto(site, tenant);
    }
  }

  private void storeInto(Site site) {
    Arrival arrival =
        new Arrival(
            site,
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
      Landing landing = arrival.claim(partition);
      Closing closing = fill(landing);
      if (last) {
        expect(in.next(), Frames.END);
      }
      arrival.open(landing, closing, version);
    }
  }

  private void tenantInto(Site site, Partition partition) {
    if (!nextPartition().equals(partition)) {
      throw Frames.damaged("it holds another tenant than it says");
    }
    Landing landing =
        Landing.claim(
            site,
            partition,
            (transaction, resuming) -> {
              Fences.requireOpenStore(transaction);
              if (!Arrival.isUnused(transaction, partition)) {
                throw Errors.cannot(
                    ErrorCode.ALREADY_EXISTS,
                    "import tenant " + partition.name(),
                    "the store has one of that name, which is not empty",
                    "Delete it first, or import into another store");
              }
            });
    Closing closing = fill(landing);
    for (Frame frame = in.next(); frame.type() != Frames.END; frame = in.next()) {
      if (frame.type() == Frames.KEYS) {
        Shared.addKeys(landing, frame.bytes());
      } else {
        Shared.addSchema(landing, expect(frame, Frames.SCHEMA));
      }
    }
    landing.open(closing);
  }

  private Partition nextPartition() {
    String name = new String(expect(in.next(), Frames.PARTITION).array(), UTF_8);
    if (name.isEmpty()) {
      return Partition.SYSTEM;
    }
    meter.tenant();
    return TenantNames.partition(name);
  }

  private Closing fill(Landing landing) {
    new Mirror(null, landing).run(false, meter.aside());
    Frame frame = in.next();
    for (; frame.type() == Frames.EDITS; frame = in.next()) {
      List<Edit> edits = Edit.readAll(frame.bytes());
      landing.apply(edits);
      edits.forEach(meter::add);
    }
    Unpacker closing = Unpacker.of(expect(frame, Frames.CLOSING).array(), "the backup");
    return new Closing(Bytes.wrap(closing.bytes()), Bytes.wrap(closing.bytes()));
  }

  private static Bytes expect(Frame frame, char type) {
    if (frame.type() != type) {
      throw Frames.damaged("its parts are not in a backup's order");
    }
    return frame.bytes();
  }
}
