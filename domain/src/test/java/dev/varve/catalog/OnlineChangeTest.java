package dev.varve.catalog;

import static dev.varve.records.Filter.gt;
import static dev.varve.records.Filter.gte;
import static dev.varve.records.Query.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreException;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.WatchedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OnlineChangeTest extends InMemoryFixture {
  private static final TableSchema PLAIN = schema("t", "id int32 key", "a text", "n int64");
  private static final TableSchema UNIQUE =
      schema("t", "id int32 key", "a text", "n int64", "unique a");

  private final Table<Row> table = acme.table("t");
  private final WatchedStore watched = new WatchedStore(store);
  private final Catalog other = open(watched, 2).tenant("acme").catalog();

  private void fill(int rows) {
    catalog.ensure(PLAIN);
    table.putAll(
        IntStream.range(0, rows).mapToObj(i -> row("id", i, "a", "a" + i, "n", i)).toList());
  }

  private List<Bytes> storedRows() {
    return store
        .read(
            snapshot ->
                new TenantView(new Partition("acme"), snapshot)
                    .scan(Keyspace.Family.ROW.all(), false, 99, 9_999))
        .items()
        .stream()
        .map(ScanPage.Item::value)
        .toList();
  }

  @Test
  void addingRenamingDroppingAndWideningRewriteNoRow() {
    fill(1);
    List<Bytes> before = storedRows();
    catalog.ensure(schema("t", "id int64 key", "b text <a", "c text =first"), BREAKING);
    catalog.ensure(schema("t", "id int64 key", "b text", "c text =second", "n int64"));

    assertThat(table.get(0)).contains(row("id", 0L, "b", "a0", "c", "first", "n", null));
    assertThat(storedRows()).isEqualTo(before);
  }

  @Test
  void anIndexIsMaintainedThenBackfilledThenUsedWhileWritesGoOn() {
    fill(3_500);
    Query query = where(gte("a", "")).orderBy("a");
    List<Long> progress = new ArrayList<>();
    watched.after =
        write ->
            catalog
                .describe("t")
                .backfilledRows()
                .ifPresent(
                    done -> {
                      progress.add(done);
                      assertThat(table.explain(query).plan()).doesNotContain("one_a");
                      table.putAll(
                          List.of(
                              row("id", write, "a", "early" + write),
                              row("id", 3_400 + write, "a", "late" + write)));
                      table.delete(3_300 + write);
                    });
    other.ensure(UNIQUE);

    assertThat(progress).containsExactly(0L, 1_000L, 2_000L, 3_000L);
    assertThat(table.explain(query).plan()).startsWith("index one_a");
    List<Row> scanned =
        table
            .query(Query.all())
            .sorted(Comparator.comparing(row -> row.get("a", String.class)))
            .toList();
    assertThat(table.query(query).toList()).isEqualTo(scanned);
    assertThat(storedKeys(Keyspace.Family.INDEX)).isEqualTo(scanned.size());
  }

  @Test
  void anotherServerResumesABackfillThatWasCutOff() {
    fill(2_500);
    watched.before =
        write -> {
          if (catalog.describe("t").backfilledRows().orElse(0) > 0) {
            throw new StoreException.Unavailable("killed", null);
          }
        };
    assertRefused(ErrorCode.OUTCOME_UNKNOWN, () -> other.ensure(UNIQUE));
    assertThat(catalog.describe("t").backfilledRows()).hasValue(1_000);

    varve.finishBackfills();
    assertThat(catalog.describe("t").backfilledRows()).isEmpty();
    assertThat(storedKeys(Keyspace.Family.INDEX)).isEqualTo(2_500);
  }

  @Test
  void aChangeThatOldRowsBreakTakesItselfBackAndNamesThem() {
    fill(1_500);
    table.put(row("id", 1_400, "a", "a7"));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(UNIQUE))
        .hasMessageContainingAll("(1400)", "(7)", "one_a");
    assertThat(catalog.history("t"))
        .extracting(HistoryEntry::fingerprint)
        .containsExactly(PLAIN.fingerprint(), UNIQUE.fingerprint(), PLAIN.fingerprint());
    assertThat(catalog.history("t").get(2).rollbackOf()).hasValue(1);
    assertThat(storedKeys(Keyspace.Family.INDEX)).isZero();
  }

  @Test
  void aStricterColumnHoldsForNewWritesAtOnceAndATakeBackLosesNoDroppedValue() {
    fill(20);
    catalog.ensure(schema("t", "id int32 key", "a text(2) not_null"), BREAKING.waiting(false));

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 1)));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 1, "a", "abc")));
    table.put(row("id", 1, "a", "ok"));
    varve.finishBackfills();
    assertThat(catalog.describe("t").fingerprint()).isEqualTo(PLAIN.fingerprint());
    assertThat(table.get(1)).contains(row("id", 1, "a", "ok", "n", 1L));
    assertThat(catalog.history("t").get(2).note()).contains("(10)");
  }

  @Test
  void aChangeOfKeyIsRefusedWithTheWayToDoIt() {
    fill(1);

    assertRefused(
            ErrorCode.INCOMPATIBLE_SCHEMA,
            () -> catalog.ensure(schema("t", "id int32 key", "a text key", "n int64"), BREAKING))
        .hasMessageContaining("Declare a new table");
  }

  @Test
  void aPinnedClientReadsItsOwnShapeAndKeepsWhatItDoesNotKnow() {
    fill(2);
    Table<Row> old = table.pinnedTo(PLAIN.fingerprint());
    catalog.ensure(
        schema("t", "id int32 key", "b text <a", "n int64", "tier text =basic", "index b"));
    table.put(row("id", 0, "b", "x", "tier", "gold"));
    old.putAll(List.of(row("id", 0, "a", "y"), row("id", 5, "a", "z")));

    assertThat(old.query(where(gt("a", "x")).orderByDescending("a")))
        .containsExactly(row("id", 5, "a", "z", "n", null), row("id", 0, "a", "y", "n", null));
    assertThat(table.query(Query.all()).map(row -> row.get("tier")))
        .containsExactly("gold", "basic", "basic");
  }

  @Test
  void anIncompatibleOrUnknownPinIsRefusedWithItsReasons() {
    fill(1);
    Table<Row> old = table.pinnedTo(PLAIN.fingerprint());
    catalog.ensure(schema("t", "id int32 key", "a text(9)", "n int64"), BREAKING);

    assertThat(old.get(0)).isPresent();
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> old.put(row("id", 1)))
        .hasMessageContaining("text(9)");
    catalog.ensure(schema("t", "id int32 key", "a text(9)"), BREAKING);
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> old.get(0))
        .hasMessageContaining("column n was dropped");
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> table.pinnedTo(UNIQUE.fingerprint()).get(0))
        .hasMessageContaining("never had");
  }

  @Test
  void aRolloutGoesPastATenantThatRefusesAndTheFleetShowsItBehind() {
    fill(2);
    table.put(row("id", 1, "a", "a0"));
    IntStream.range(0, 20).forEach(i -> createTenant("t" + i).catalog().ensure(PLAIN));
    time.advance(Duration.ofHours(1));
    Fleet fleet = varve.fleet();

    assertThat(fleet.ensure(UNIQUE, EnsureOptions.defaults()).limit(1).map(Fleet.Outcome::failure))
        .singleElement()
        .matches(Optional::isPresent);
    assertThat(fleet.census("t"))
        .extracting(cohort -> cohort.fingerprint().orElseThrow())
        .containsExactly(UNIQUE.fingerprint(), PLAIN.fingerprint());
    assertThat(
            fleet
                .ensure(UNIQUE, EnsureOptions.defaults())
                .filter(outcome -> outcome.failure().isPresent())
                .map(Fleet.Outcome::tenant))
        .containsExactly("acme");
    createTenant("new");
    assertThat(fleet.census("t"))
        .extracting(Fleet.Cohort::tenants)
        .containsExactlyInAnyOrder(21L, 1L, 1L);
    assertThat(fleet.stragglers("t", UNIQUE.fingerprint()).map(Fleet.Member::tenant))
        .containsExactly("acme", "new");
  }

  @Test
  void aRowThatAPinnedClientDeletesAndPutsAgainKeepsNothingOfTheOldOne() {
    fill(0);
    catalog.ensure(
        schema("t", "id int32 key", "a text", "n int64", "role text =guest", "index role"));
    table.putAll(IntStream.range(0, 3).mapToObj(id -> row("id", id, "role", "admin")).toList());
    acme.write(
        new WriteBatch()
            .pin("t", PLAIN.fingerprint())
            .delete("t", 0)
            .put("t", row("id", 0))
            .put("t", row("id", 0, "a", "x")));
    acme.inTransaction(
        tx -> {
          Table<Row> old = tx.table("t").pinnedTo(PLAIN.fingerprint());
          old.delete(1);
          old.putAll(List.of(row("id", 1), row("id", 2)));
        });

    assertThat(
            table
                .query(where(gt("role", "")).orderBy("role"))
                .map(row -> row.get("id") + " " + row.get("role")))
        .containsExactly("2 admin", "0 guest", "1 guest");
  }

  @ParameterizedTest
  @CsvSource({"a, new", "was, a0"})
  void aSchemaThatMayDropAColumnOrGoBackToItMustSayWhich(String renamedFrom, String kept) {
    fill(1);
    catalog.ensure(schema("t", "id int32 key", "was text <a", "a text", "n int64"));
    table.put(table.get(0).orElseThrow().with("a", "new"));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(PLAIN, BREAKING))
        .hasMessageContainingAll("renamed_from", "was");
    catalog.ensure(schema("t", "id int32 key", "a text <" + renamedFrom, "n int64"), BREAKING);
    assertThat(table.get(0)).contains(row("id", 0, "a", kept, "n", 0L));
  }
}
