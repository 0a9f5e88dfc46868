package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.TableInfo;
import dev.varve.catalog.internal.SchemaSnapshots;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Space;
import dev.varve.schema.AuditLevel;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * After random changes, any one key is taken back to an earlier value, removed or brought back. The
 * store check finds it, unless docs/backups.md lists that kind of key under "Keys that are not
 * checked".
 */
class AnyKeyRollbackTest extends BackupFixture {
  private static final Set<Keyspace.Family> UNCHECKED =
      EnumSet.of(
          Keyspace.Family.RECEIPT,
          Keyspace.Family.RECEIPTS_CLEARED,
          Keyspace.Family.RECEIPTS_BY_ROW,
          Keyspace.Family.CHORES,
          Keyspace.Family.GARBAGE,
          Keyspace.Family.IMPORTED,
          Keyspace.Family.RECORD_ID,
          Keyspace.Family.SUBJECT,
          Keyspace.Family.TOTALS,
          Keyspace.Family.BUFFER_DAY,
          Keyspace.Family.DAY_SUBJECT,
          Keyspace.Family.BUFFER_DROP,
          Keyspace.Family.LATER_WRITES,
          Keyspace.Family.QUEUE,
          Keyspace.Family.WAITING);

  @ParameterizedTest
  @CsvSource({
    "1,KEYS",
    "2,KEYS",
    "3,KEYS",
    "4,KEYS",
    "5,KEYS",
    "6,KEYS",
    "1,PRIVATE",
    "2,PRIVATE",
    "3,VERSIONS",
    "4,VERSIONS",
    "5,VERSIONS"
  })
  void isFoundOrListed(long seed, AuditLevel level) {
    RandomTenantChanges changes = new RandomTenantChanges(varve, time, seed, false, level);
    Map<Key, Set<Bytes>> earlier = new TreeMap<>();
    for (int i = 0; i < 80; i++) {
      changes.makeOne();
      RawKeys.of(store, ACME)
          .forEach(
              (key, value) -> earlier.computeIfAbsent(key, first -> new TreeSet<>()).add(value));
    }
    assertThat(problems(store)).isEmpty();
    Map<Key, Bytes> present = RawKeys.of(store, ACME);
    Random random = new Random(seed);
    List<String> missed = new ArrayList<>();
    earlier.forEach(
        (key, values) -> {
          List<@Nullable Bytes> others = new ArrayList<>(values);
          Collections.shuffle(others, random);
          others.add(0, null);
          others.remove(present.get(key));
          for (Bytes value : others.subList(0, Math.min(4, others.size()))) {
            RawKeys.set(store, key, value);
            if (!isListed(key, value, present.get(key)) && !isFound()) {
              missed.add(
                  (char) key.bytes()[0] + " " + key + ": " + present.get(key) + " to " + value);
            }
            RawKeys.set(store, key, present.get(key));
          }
        });
    assertThat(missed).isEmpty();
  }

  private boolean isFound() {
    try {
      return !problems(store).isEmpty();
    } catch (VarveException refusal) {
      return true;
    }
  }

  private boolean isListed(Key key, @Nullable Bytes value, @Nullable Bytes present) {
    Bytes bytes = Bytes.wrap(key.bytes());
    if (UNCHECKED.stream().anyMatch(family -> family.has(key.space(), bytes))) {
      return true;
    } else if (Keyspace.Family.ADMIN_QUEUE.has(key.space(), bytes)) {
      return value == null;
    } else if (Keyspace.Family.PARKED.has(key.space(), bytes)) {
      // A parked event's reasons and number of tries.
      return value != null && present != null;
    }
    return present == null && isOfDroppedTableOrIndex(key.space(), bytes);
  }

  private boolean isOfDroppedTableOrIndex(Space space, Bytes key) {
    TableStateReader tables = new TableStateReader(new SchemaSnapshots());
    List<TypedKey> live = new ArrayList<>();
    for (TableInfo each : catalog.list()) {
      TableState table =
          store.read(snapshot -> tables.existing(new TenantView(ACME, snapshot), each.name()));
      live.add(Keyspace.rows(table.id()));
      table.live().indexes().forEach(index -> live.add(Keyspace.index(table.id(), index.id())));
    }
    return (Keyspace.Family.ROW.has(space, key) || Keyspace.Family.INDEX.has(space, key))
        && live.stream().noneMatch(start -> key.startsWith(start.key()));
  }
}
