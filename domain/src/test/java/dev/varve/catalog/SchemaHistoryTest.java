package dev.varve.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.EnsureResult.Outcome;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.LedgerEntry;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SchemaHistoryTest extends InMemoryFixture {
  private static final TableSchema A = schema("users", "id text key", "email text");
  private static final TableSchema B = schema("users", "id text key", "email text", "age int32");

  private List<Long> generations(HistoryQuery query) {
    return catalog.history("users", query).map(HistoryEntry::generation).toList();
  }

  /** Generations 1 to {@code count}, a day apart. */
  private void flipFlop(int count) {
    for (int i = 0; i < count; i++) {
      time.advance(Duration.ofDays(1));
      catalog.ensure(i % 2 == 0 ? A : B, BREAKING);
    }
  }

  @Test
  void theSameSchemaAgainWritesNothing() {
    assertThat(catalog.ensure(A).outcome()).isEqualTo(Outcome.CREATED);
    long entries = acme.ledger().size();

    EnsureResult again = catalog.ensure(schema("users", "email TEXT", "id text key not_null"));

    assertThat(again.outcome()).isEqualTo(Outcome.UNCHANGED);
    assertThat(again.table().generation()).isEqualTo(1);
    assertThat(acme.ledger().size()).isEqualTo(entries);
  }

  @Test
  void anEntrySaysWhoWhenWhyAndWhat() {
    catalog.ensure(A, EnsureOptions.defaults().note("first"));
    varve.tenant("acme").catalog().ensure(B);

    List<HistoryEntry> history =
        catalog.history("users", HistoryQuery.all().withSnapshot(true)).toList();

    assertThat(history).extracting(HistoryEntry::migratedBy).containsExactly("alice", "<system>");
    assertThat(history).extracting(HistoryEntry::note).containsExactly("first", null);
    assertThat(history).extracting(entry -> entry.schema().orElseThrow()).containsExactly(A, B);
    assertThat(history.get(0).migratedAt()).isEqualTo("2026-03-01T09:00:00.123456Z");
  }

  @Test
  void rollbackAppendsInsteadOfRewriting() {
    flipFlop(3);

    assertThat(catalog.history("users"))
        .extracting(HistoryEntry::rollbackOf)
        .containsExactly(OptionalLong.empty(), OptionalLong.empty(), OptionalLong.of(1));
  }

  @Test
  void aBreakingChangeMustBeAllowedAndADryRunChangesNothing() {
    catalog.ensure(B);

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(A))
        .hasMessageContainingAll("drop column age", "Pass allowBreaking to");
    EnsureResult dry = catalog.ensure(A, BREAKING.dryRun(true));

    assertThat(dry.changes())
        .extracting(SchemaChange::description)
        .containsExactly("drop column age");
    assertThat(catalog.describe("users").schema()).isEqualTo(B);
  }

  @Test
  void anOldBinaryCannotUndoAnUpgrade() {
    catalog.ensure(A.toBuilder().version(1).build());
    assertThat(catalog.ensure(A.toBuilder().version(3).build()).outcome())
        .isEqualTo(Outcome.UNCHANGED);

    assertThat(catalog.ensure(B.toBuilder().version(2).build()).outcome()).isEqualTo(Outcome.STALE);
    assertThat(catalog.describe("users").schema().version()).hasValue(3);
    assertThat(generations(HistoryQuery.all())).containsExactly(1L);
  }

  @Test
  void concurrentChangesLeaveNoGapAndNoDuplicate() {
    Catalog rival = open(store, 2).tenant("acme").catalog();

    IntStream.range(0, 40)
        .parallel()
        .forEach(
            i ->
                (i % 2 == 0 ? catalog : rival)
                    .ensure(schema("users", "id text key", "c" + i + " text"), BREAKING));

    assertThat(generations(HistoryQuery.all()))
        .isEqualTo(LongStream.rangeClosed(1, 40).boxed().toList());
    assertThat(acme.ledger().verify().verified()).isEqualTo(41);
  }

  @Test
  void sinceIsALowerBoundInEitherDirection() {
    flipFlop(5);

    assertThat(generations(HistoryQuery.all().since(3).pageSize(1))).containsExactly(3L, 4L, 5L);
    assertThat(generations(HistoryQuery.all().since(3).pageSize(2).descending(true)))
        .containsExactly(5L, 4L, 3L);
    assertThat(generations(HistoryQuery.all().since(Duration.ofHours(25)))).containsExactly(4L, 5L);
    assertThat(generations(HistoryQuery.all().since(Duration.ofDays(1)))).containsExactly(4L, 5L);
    assertThat(generations(HistoryQuery.all().since(Duration.ofSeconds(Long.MAX_VALUE))))
        .hasSize(5);
    assertThat(generations(HistoryQuery.all().since(B.fingerprint()))).containsExactly(5L);
    assertThat(generations(HistoryQuery.all().since(6))).isEmpty();
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> generations(HistoryQuery.all().since(7)));
  }

  @Test
  void aPageHolds64ByDefaultAnd1024AtMost() {
    flipFlop(1_030);

    assertThat(catalog.historyPage("users", HistoryQuery.all()).items()).hasSize(64);
    assertThat(catalog.historyPage("users", HistoryQuery.all().pageSize(5_000)).items())
        .hasSize(1_024);
    assertThat(generations(HistoryQuery.all())).hasSize(1_030);
  }

  @Test
  void unknownTenantsAndTablesAreNotFound() {
    assertRefused(ErrorCode.NOT_FOUND, () -> catalog.history("nope"))
        .hasMessageContaining("no such table");
    assertRefused(ErrorCode.NOT_FOUND, () -> varve.tenant("nope").catalog().history("users"))
        .hasMessageContaining("no such tenant");
    assertRefused(ErrorCode.NOT_FOUND, () -> varve.tenant("nope").catalog().ensure(A));
  }

  @Test
  void pruningKeepsTheCurrentEntryOldRowsAndOldFingerprints() {
    catalog.ensure(A);
    acme.table("users").put(row("id", "u", "email", "e"));
    catalog.ensure(B);

    assertThat(catalog.prune("users", Prune.beforeGeneration(99))).isEqualTo(1);

    assertThat(generations(HistoryQuery.all())).containsExactly(2L);
    assertThat(acme.table("users").get("u")).contains(row("id", "u", "email", "e", "age", null));
    assertThat(catalog.check("users", A.fingerprint()).status())
        .isEqualTo(Compatibility.Status.COMPATIBLE);
    assertThat(acme.ledger().entries().map(LedgerEntry::eventType))
        .last()
        .isEqualTo("HISTORY_PRUNED");
    assertRefused(ErrorCode.NOT_FOUND, () -> catalog.diff("users", 1, 2))
        .hasMessageContaining("pruned");
  }

  @Test
  void pruningGoesByCountOrAge() {
    flipFlop(6);

    assertThat(catalog.prune("users", Prune.keepLast(5))).isEqualTo(1);
    assertThat(catalog.prune("users", Prune.olderThan(Duration.ofHours(49)))).isEqualTo(2);
    assertThat(catalog.prune("users", Prune.keepLast(5))).isZero();
    assertThat(generations(HistoryQuery.all())).containsExactly(4L, 5L, 6L);
  }

  @Test
  void aDroppedTableKeepsItsHistoryAndNumbersButNotItsRows() {
    catalog.ensure(schema("users", "id int32 key", "email text", "index email"));
    acme.table("users").putAll(IntStream.range(0, 4_500).mapToObj(i -> row("id", i)).toList());

    catalog.drop("users");

    assertThat(catalog.list()).isEmpty();
    assertThat(
            storedKeys(Keyspace.Family.ROW)
                + storedKeys(Keyspace.Family.INDEX)
                + storedKeys(Keyspace.Family.GARBAGE))
        .isZero();
    assertRefused(ErrorCode.NOT_FOUND, () -> acme.table("users").get(1));
    assertThat(catalog.ensure(A).table().generation()).isEqualTo(2);
    assertThat(generations(HistoryQuery.all())).containsExactly(1L, 2L);
  }

  @Test
  void diffFollowsRenamesAcrossGenerations() {
    catalog.ensure(A);
    catalog.ensure(schema("users", "id text key", "contact text <email"));
    catalog.ensure(schema("users", "id text key", "address text <contact", "email text"));

    assertThat(catalog.diff("users", 1, 0).changes())
        .extracting(SchemaChange::description)
        .containsExactly("rename column email to address", "add column email text");
    assertThat(catalog.diff("users", 0, 0).from()).isEqualTo(2);
  }

  @Test
  void aClockThatStepsBackDoesNotReorderTheHistory() {
    catalog.ensure(A);
    time.advance(Duration.ofHours(-5));
    catalog.ensure(B);

    assertThat(catalog.history("users")).extracting(HistoryEntry::migratedAt).isSorted();
  }

  @Test
  void anImportedPastIsRecordedOnceAndThenOnlyWhatIsNew() {
    List<PastStep> past =
        List.of(
            PastStep.migrated("1.sql", A),
            PastStep.migrated("2.sql", B),
            PastStep.migrated("3.sql", A),
            PastStep.dropped("4.sql"));

    assertThat(catalog.importPast("users", past.subList(0, 2)))
        .extracting(HistoryEntry::note)
        .containsExactly("1.sql", "2.sql");
    catalog.prune("users", Prune.keepLast(1));
    assertThat(catalog.importPast("users", past))
        .extracting(HistoryEntry::note)
        .containsExactly("3.sql");
    long entries = acme.ledger().size();

    assertThat(catalog.importPast("users", past)).isEmpty();
    assertThat(acme.ledger().size()).isEqualTo(entries);
    assertThat(catalog.list()).isEmpty();
  }

  @Test
  void aTableMetWithNoPastIsPreHistory() {
    HistoryEntry first = catalog.importPast("users", List.of(PastStep.found(A))).get(0);
    HistoryEntry second = catalog.importPast("users", List.of(PastStep.found(B))).get(0);

    assertThat(first.migratedBy()).isEqualTo("<pre-history>");
    assertThat(first.migratedAt()).isEqualTo(Instant.EPOCH);
    assertThat(second.migratedBy()).isEqualTo("alice");
  }
}
