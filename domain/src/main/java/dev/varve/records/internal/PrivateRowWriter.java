package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.ReceiptIndex;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.ValueText;
import dev.varve.ledger.internal.PrivateWrite;
import dev.varve.ledger.internal.RowDigest;
import dev.varve.schema.AuditLevel;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.UsageCounts;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Stores one batch's rows of {@code private} and {@code versions} tables. Each row gets a salt, and
 * its ledger entry a digest in place of the key. A {@code versions} table also keeps a copy.
 */
final class PrivateRowWriter {
  private record PendingVersion(PreparedStep step, boolean replaces, boolean deletes, Bytes row) {}

  /** The order in which {@link PrivateWrite#in} numbers an entry's versions. */
  private static final Comparator<PendingVersion> AS_LISTED =
      Comparator.comparing((PendingVersion version) -> version.step.table().name())
          .thenComparing(version -> !version.deletes);

  private final CommitContext commit;
  private final WritesPayload payload;
  private final List<PendingVersion> versions = new ArrayList<>();

  PrivateRowWriter(CommitContext commit, WritesPayload payload) {
    this.commit = commit;
    this.payload = payload;
  }

  /** Notes a row that the request names, whether or not the request changes it. */
  void mention(PreparedStep step) {
    if (step.table().layout().audit().hidesKeys()) {
      ReceiptIndex.add(commit, step.table().name(), step.key());
    }
  }

  /** Puts the image, or with null deletes the row. */
  void write(PreparedStep step, @Nullable RowImage image) {
    mention(step);
    Bytes old = commit.keys().get(step.typedKey());
    if (image == null && old == null) {
      return;
    }
    Map<String, Object> listed = new HashMap<>(4);
    RowStamp replaced = old == null ? null : RowStamp.of(old);
    if (replaced != null) {
      listed.put("replaces", replaced.digest().toString());
    }
    boolean keepsVersions = step.table().layout().audit() == AuditLevel.VERSIONS;
    if (image != null || keepsVersions) {
      RowStamp stamp = stamp(step, image);
      listed.put("digest", stamp.digest().toString());
      Bytes row = stamp.addTo(image == null ? keyOnly(step) : image.stored());
      if (image != null) {
        commit.keys().put(step.typedKey(), row.array());
      }
      if (keepsVersions) {
        versions.add(new PendingVersion(step, replaced != null, image == null, row));
      }
    }
    if (image == null) {
      commit.keys().delete(step.typedKey());
    }
    payload.add(step, image == null, listed);
  }

  private RowStamp stamp(PreparedStep step, @Nullable RowImage image) {
    List<@Nullable Object> key = new ArrayList<>();
    for (RowProjection.Field field : step.table().layout().projection().key()) {
      Object value = step.values().get(field.position());
      key.add(ValueText.hashed(RowCodec.asType(value, field.column().type())));
    }
    Bytes salt = commit.nextSalt();
    return new RowStamp(
        seq(), salt, RowDigest.of(salt, seq(), key, image == null ? null : image.hash()));
  }

  private static Bytes keyOnly(PreparedStep step) {
    RowLayout layout = step.table().layout();
    RowValues key = new RowValues(layout.columns().size());
    layout.keyPositions().forEach(position -> key.set(position, step.values().get(position)));
    return Bytes.wrap(RowCodec.encode(step.table().state(), key));
  }

  /** Stores the versions. Call it just before the batch's ledger entry is recorded. */
  void storeVersions() {
    versions.sort(AS_LISTED);
    WritableTenantView keys = commit.keys();
    for (int position = 0; position < versions.size(); position++) {
      PendingVersion version = versions.get(position);
      TypedKey key =
          AuditKeys.version(version.step.table().state().id(), version.step.key(), seq());
      long before = keys.usageDelta().storedBytes();
      new StoredVersion(
              key, seq(), position, commit.now(), version.replaces, version.deletes, version.row)
          .write(keys);
      if (version.deletes) {
        countOutsideQuota(keys.usageDelta().storedBytes() - before);
      }
    }
  }

  /** A tenant that is over its quota can still delete rows, although that adds a version. */
  private void countOutsideQuota(long bytes) {
    UsageCounts usage = new UsageCounts(bytes, 0, 0, 0, 0);
    commit.keys().count(-1, usage);
    commit.head(commit.head().withUsage(commit.head().usage().plus(1, usage)));
  }

  /** The number that the batch's ledger entry will have. */
  private long seq() {
    return commit.head().size() + 1;
  }
}
