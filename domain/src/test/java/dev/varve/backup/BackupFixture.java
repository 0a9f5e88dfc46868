package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.testing.InMemoryFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Acme with a few accounts, and an empty second store. */
abstract class BackupFixture extends InMemoryFixture {
  static final Partition ACME = new Partition("acme");

  final Store other = new MemoryStore(time);
  final Table<Row> accounts = acme.table("accounts");

  BackupFixture() {
    catalog.ensure(
        schema("accounts", "id int32 key", "balance int32", "memo text", "index balance"));
    fill(5);
  }

  final void fill(int rows) {
    for (int from = 0; from < rows; from += 2_000) {
      accounts.putAll(
          IntStream.range(from, Math.min(rows, from + 2_000))
              .mapToObj(id -> row("id", id, "balance", 100))
              .toList());
    }
  }

  final StoreAdmin admin(Store on) {
    return StoreAdmin.open(on, time);
  }

  static byte[] export(StoreAdmin store) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    store.exportTo(out);
    return out.toByteArray();
  }

  static Transfer restore(StoreAdmin store, byte[] backup) {
    return store.importFrom(new ByteArrayInputStream(backup));
  }

  final List<String> problems(Store on) {
    List<String> found = new ArrayList<>();
    admin(on)
        .check(
            finding ->
                found.add(finding.tenant() + " " + finding.subject() + ": " + finding.problem()));
    return found;
  }

  final void assertSameAndClean(Store left, Store right) {
    assertThat(Arrays.mismatch(export(admin(left)), export(admin(right)))).isEqualTo(-1);
    assertThat(problems(right)).isEmpty();
  }

  static int keysOf(Store on, Partition partition) {
    return on.read(
        snapshot ->
            Stream.of(Space.values())
                .map(
                    space ->
                        new Scan(
                            Range.all(partition, space),
                            false,
                            Integer.MAX_VALUE,
                            Integer.MAX_VALUE))
                .mapToInt(scan -> snapshot.scan(scan).entries().size())
                .sum());
  }
}
