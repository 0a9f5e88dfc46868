package dev.varve.backup.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.backup.internal.BackupFrames.Frame;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.testing.InMemoryFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BackupImporterTest extends InMemoryFixture {
  @Test
  void aRolloutsProgressInABackupOfTheFirstReleaseIsNotRestored() {
    varve.fleet().startRollout(schema("t", "id int32 key"), RolloutOptions.defaults());
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    StoreAdmin.open(store, time).exportTo(backup);
    SteppedFleet.of(varve.fleet()).nextStep("t", 1);
    Store other = new MemoryStore(time);

    StoreAdmin.open(other, time)
        .importFrom(new ByteArrayInputStream(withJobRanges(backup.toByteArray())));

    Fleet restored = open(other, 2).fleet();
    assertThat(restored.rollout("t").orElseThrow())
        .returns(Rollout.State.PAUSED, Rollout::state)
        .returns(0L, Rollout::visited);
    restored.resumeRollout("t");
    assertThat(restored.awaitRollout("t").outcomes())
        .isEqualTo(Map.of(EnsureResult.Outcome.CREATED, 2L));
  }

  /** The first release exports the ranges too, after the tenants whose changes they record. */
  private byte[] withJobRanges(byte[] backup) {
    BackupFrames.FrameReader in = new BackupFrames.FrameReader(new ByteArrayInputStream(backup));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    BackupFrames.FrameWriter out = new BackupFrames.FrameWriter(file);
    Frame frame;
    do {
      frame = in.next();
      out.write(frame.type(), frame.bytes().array());
      if (frame.type() == BackupFrames.PARTITION && frame.bytes().length() == 0) {
        out.write(BackupFrames.EDITS, jobRanges());
      }
    } while (frame.type() != BackupFrames.END);
    return file.toByteArray();
  }

  private byte[] jobRanges() {
    ByteWriter edits = new ByteWriter();
    ScanPage ranges =
        store.read(
            snapshot ->
                new TenantView(Partition.SYSTEM, snapshot)
                    .scan(Keyspace.Family.JOB_RANGE.all(), false, 100, 100_000));
    assertThat(ranges.items()).isNotEmpty();
    for (ScanPage.Item range : ranges.items()) {
      new KeyEdit(KeyEdit.Kind.PUT, Space.STATE, range.typedKey().key(), range.value())
          .write(edits);
    }
    return edits.toBytes();
  }
}
