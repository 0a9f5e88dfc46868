package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.spi.LedgerQueryParser;
import dev.varve.records.Row;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordVarve;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Filtered listings of a ledger, against a list of what was done that the test keeps itself. */
class LedgerQueryTest extends LedgerFixture {
  private static final List<String> ACTORS = List.of("deploy", "ann@example.com", "did:web:x");
  private static final List<String> TABLES = List.of("a", "ab", "tables");

  private record Done(
      long seq, long second, EventType type, Set<String> actors, Set<String> tables) {}

  private final Random random = new Random(17);
  private final List<Done> done = new ArrayList<>();

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void act(EventType type, Set<String> tables, Consumer<Tenant> work) {
    time.advance(Duration.ofMillis(random.nextInt(1_500)));
    String actor = any(ACTORS);
    String endUser = any(ACTORS);
    work.accept(((RecordVarve) varve).as(actor).onBehalfOf(endUser).tenant("acme"));
    done.add(
        new Done(
            ledger.size(),
            time.now().getEpochSecond(),
            type,
            Set.copyOf(List.of(actor, endUser)),
            tables));
  }

  private void createTables() {
    for (String table : TABLES) {
      TableSchema schema =
          TableSchema.builder(table).column("id", ColumnType.TEXT).primaryKey("id").build();
      act(EventType.TABLE_CREATED, Set.of(table), tenant -> tenant.catalog().ensure(schema));
    }
  }

  @Test
  void everyQueryListsWhatANaiveFilterKeeps() {
    long first = ledger.size() + 1;
    createTables();
    for (int i = 0; i < 120; i++) {
      Set<String> tables = Set.copyOf(List.of(any(TABLES), any(TABLES)));
      // The key is another table's name, which must not make the entry match that table.
      Row row = Row.of("id", any(TABLES));
      act(
          EventType.ROWS_WRITTEN,
          tables,
          tenant -> tenant.inTransaction(tx -> tables.forEach(table -> tx.table(table).put(row))));
    }
    for (int i = 0; i < 300; i++) {
      String actor = random.nextBoolean() ? any(ACTORS) : null;
      String table = random.nextBoolean() ? any(TABLES) : null;
      EventType type = random.nextBoolean() ? any(done).type() : null;
      Instant since = random.nextBoolean() ? Instant.ofEpochSecond(any(done).second(), 999) : null;
      Instant until = random.nextBoolean() ? Instant.ofEpochSecond(any(done).second()) : null;
      long last = random.nextBoolean() ? any(done).seq() : Long.MAX_VALUE;
      boolean descending = random.nextBoolean();
      LedgerQuery query =
          LedgerQuery.all()
              .between(first, last)
              .actor(actor)
              .table(table)
              .types(type == null ? Set.of() : Set.of(type))
              .since(since)
              .until(until)
              .descending(descending)
              .pageSize(1 + random.nextInt(9));

      assertThat(ledger.entries(query).map(LedgerEntry::seq).toList())
          .isEqualTo(
              done.stream()
                  .filter(one -> one.seq() <= last && (type == null || one.type() == type))
                  .filter(one -> actor == null || one.actors().contains(actor))
                  .filter(one -> table == null || one.tables().contains(table))
                  .filter(one -> since == null || one.second() >= since.getEpochSecond())
                  .filter(one -> until == null || one.second() <= until.getEpochSecond())
                  .map(Done::seq)
                  .sorted(descending ? Comparator.reverseOrder() : Comparator.naturalOrder())
                  .toList());
    }
  }

  @Test
  void aRareEntryIsFoundBehindAnEmptyPage() {
    growTo(4_200);
    createTables();
    LedgerQuery query = LedgerQuery.all().table("ab");

    assertThat(ledger.page(query).items()).isEmpty();
    assertThat(ledger.entries(query).map(LedgerEntry::seq)).containsExactly(4_202L);
  }

  @Test
  void timesAreSearchedAmongTheEntriesThatHaveNotExpired() {
    age(10, 20);
    ledger.expire();

    assertThat(ledger.entries(LedgerQuery.all().since(Instant.EPOCH).descending(true).pageSize(3)))
        .extracting(LedgerEntry::seq)
        .hasSize(11)
        .startsWith(21L)
        .endsWith(11L);
  }

  @Test
  void aCursorOfAnotherFilterIsRefused() {
    createTables();
    String cursor = ledger.page(LedgerQuery.all().pageSize(1)).cursor();

    assertThatThrownBy(() -> ledger.page(LedgerQuery.all().table("a").after(cursor)))
        .hasMessageContaining("belongs to another tenant or request");
  }

  @Test
  void aTypeThatDoesNotExistIsRefusedWithThoseThatDo() {
    assertThat(LedgerQueryParser.parse(List.of("rows-written,table created"), null, null).types())
        .containsOnly(EventType.ROWS_WRITTEN, EventType.TABLE_CREATED);
    assertThatThrownBy(() -> LedgerQueryParser.parse(List.of("write"), null, null))
        .hasMessageContainingAll("\"write\" is not a type of entry", "ROWS_WRITTEN");
  }
}
