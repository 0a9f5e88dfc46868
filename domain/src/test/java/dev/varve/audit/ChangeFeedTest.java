package dev.varve.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.ports.Time;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.rollout.EventResult;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChangeFeedTest extends InMemoryFixture {
  private static final TableSchema PEOPLE = people("id text key", "n int64", "unique n");

  private final Table<Row> people = acme.table("people");
  private final Tenant copy = createTenant("copy");

  ChangeFeedTest() {
    catalog.ensure(PEOPLE);
    copy.catalog().ensure(PEOPLE);
  }

  private static TableSchema people(String... columns) {
    return schema("people", columns).withAudit(AuditLevel.VERSIONS);
  }

  private List<EventResult.Outcome> copyFrom(long seq) {
    return copy.events().apply(acme.changes().read(seq).map(RowChange::toEvent).toList()).stream()
        .map(EventResult::outcome)
        .toList();
  }

  private void assertCopied() {
    assertThat(copy.table("people").query(Query.all()))
        .containsExactlyElementsOf(people.query(Query.all()).toList());
  }

  @Test
  void aCopyParksOnlyWhatItsSchemaCannotTakeYet() {
    people.put(row("id", "a", "n", Long.MAX_VALUE));
    TableSchema wider =
        people(
            "id text key",
            "n int64",
            "unique n",
            "data json",
            "raw bytes",
            "real float64",
            "at timestamp",
            "price decimal(9,2) =1");
    catalog.ensure(wider);
    people.put(
        row(
            "id",
            "b",
            "data",
            Json.parse("\"text\""),
            "raw",
            new byte[] {0, -1},
            "real",
            Double.NaN,
            "at",
            time.now(),
            "price",
            null));

    assertThat(copyFrom(0))
        .containsExactly(EventResult.Outcome.APPLIED, EventResult.Outcome.PARKED);
    copy.catalog().ensure(wider);
    assertCopied();
    assertThat(copyFrom(0)).containsOnly(EventResult.Outcome.DUPLICATE);
  }

  @Test
  void aNewCopyNeedsOnlyTodaysSchema() {
    people.putAll(List.of(row("id", "a", "n", 1), row("id", "b", "n", 2), row("id", "c", "n", 3)));
    people.delete("c");
    catalog.ensure(people("id text key", "visits int64 <n", "tier text =basic"));
    catalog.ensure(people("id text key", "visits int64", "tier text =gold"));
    copy.catalog().drop("people");
    copy.catalog().ensure(catalog.describe("people").schema());

    assertThat(copyFrom(0)).containsOnly(EventResult.Outcome.APPLIED);
    assertCopied();
  }

  @Test
  void pagesEndBetweenCommitsSoThatAReaderCanResumeBySeq() {
    catalog.ensure(schema("plain", "id text key"));
    List<String> written = new ArrayList<>();
    for (int rows : List.of(1, 700, 1_500, 3, 2_500)) {
      WriteBatch batch = new WriteBatch().put("plain", row("id", "x"));
      IntStream.range(0, rows).forEach(id -> batch.put("people", row("id", "r" + id)));
      long seq = acme.write(batch).seq().orElseThrow();
      IntStream.range(0, rows).forEach(id -> written.add(seq + " r" + id));
    }

    List<String> read = new ArrayList<>();
    int pages = 0;
    for (long from = 1; from <= acme.ledger().size(); pages++) {
      List<RowChange> items =
          open(store, 5).tenant("acme").changes("people").page(from, Duration.ZERO).items();
      items.forEach(change -> read.add(change.seq() + " " + change.row().get("id")));
      from = items.get(items.size() - 1).seq() + 1;
    }
    assertThat(read).isEqualTo(written);
    assertThat(pages).isGreaterThan(1);
  }

  @Test
  void anErasureAndADropAreReportedAndACopySkipsThem() {
    people.put(row("id", "a"));
    people.put(row("id", "b"));
    people.put(row("id", "a", "n", 1));
    acme.audit("people").erase("a");

    List<RowChange> changes = acme.changes().read(0).toList();
    assertThat(changes).map(RowChange::type).containsExactly(ChangeType.INSERT, ChangeType.ERASE);
    assertThat(changes.get(1).erasedSeqs()).containsExactly(3L, 5L);
    assertThat(copyFrom(0))
        .containsExactly(EventResult.Outcome.APPLIED, EventResult.Outcome.SKIPPED);

    catalog.drop("people");
    assertThat(acme.changes("people").read(0).map(RowChange::type))
        .containsExactly(ChangeType.ERASE, ChangeType.DROP);
    assertThat(storedKeys(Keyspace.Family.VERSION) + storedKeys(Keyspace.Family.VERSIONS_BY_ENTRY))
        .isZero();
  }

  @Test
  void onlyAReaderThatHasMissedAChangeIsBehindRetention() {
    people.put(row("id", "a"));
    long seq = acme.ledger().size();
    varve.tenants().set("acme", Map.of("retention_class", "transient"));
    time.advance(Duration.ofDays(8));
    acme.ledger().expire();
    people.put(row("id", "b"));

    assertRefused(ErrorCode.CONFLICT, () -> acme.changes().read(seq))
        .hasMessageContaining("fallen behind retention");
    assertThat(acme.changes().read(seq + 1)).hasSize(1);
    assertThat(acme.changes().page(0, Duration.ZERO).expiredThrough()).isEqualTo(seq);
    assertRefused(ErrorCode.CONFLICT, () -> acme.changes().read(99));
  }

  @Test
  void aWaitEndsWithTheNextChangeOrWhenItsTimeIsUp() {
    long next = acme.ledger().size() + 1;
    assertThat(acme.changes().page(next, Duration.ofHours(1)).items()).isEmpty();
    assertThat(time.nanos())
        .isBetween(ChangeFeed.MAX_WAIT.toNanos(), 2 * ChangeFeed.MAX_WAIT.toNanos());

    Time writingWhilePaused =
        new Time() {
          @Override
          public Instant now() {
            return time.now();
          }

          @Override
          public void pause(Duration duration) {
            people.put(row("id", "a"));
          }
        };
    Tenant reader = Varve.builder().time(writingWhilePaused).open(store).tenant("acme");
    assertThat(reader.changes().follow(next).limit(2).map(RowChange::seq))
        .containsExactly(next, next + 1);
  }

  @Test
  void aTableWithoutVersionsHasNoFeed() {
    catalog.ensure(schema("plain", "id text key"));

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> acme.changes("plain").read(0));
    assertRefused(ErrorCode.NOT_FOUND, () -> acme.changes("peple").read(0));
  }
}
