package dev.varve.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReplayAfterWriteTest extends InMemoryFixture {
  private static final TableSchema BEFORE = schema("t", "id text key", "name text", "n int32");
  private static final TableSchema AFTER =
      schema("t", "id text key", "name text", "n int32", "extra text");

  private final Table<Row> table = acme.table("t");
  private int sent;

  @BeforeEach
  void parkAnUpdate() {
    catalog.ensure(BEFORE);
    table.put(row("id", "x"));
    park(Event.update("e" + ++sent, "t", row("id", "x", "name", "older", "n", 1, "extra", "e")));
  }

  private void park(Event event) {
    assertThat(acme.events().apply(event).outcome()).isEqualTo(EventResult.Outcome.PARKED);
  }

  private Optional<Row> afterReplay() {
    catalog.ensure(AFTER);
    assertThat(acme.events().pending()).isEmpty();
    assertThat(storedKeys(Keyspace.Family.LATER_WRITES)).isZero();
    return table.get("x");
  }

  @Test
  void aLaterPutStandsAndTheEventFillsOnlyTheColumnThatThePutCouldNotKnow() {
    table.put(row("id", "x", "name", "newer"));

    assertThat(afterReplay()).contains(row("id", "x", "name", "newer", "n", null, "extra", "e"));
  }

  @Test
  void aLaterUpdateKeepsOnlyTheColumnsThatItSets() {
    table.update(Update.set("name", "newer"), "x");

    assertThat(afterReplay()).contains(row("id", "x", "name", "newer", "n", 1, "extra", "e"));
  }

  @Test
  void aRowThatWasDeletedLaterStaysDeleted() {
    table.delete("x");

    assertThat(afterReplay()).isEmpty();
  }

  @Test
  void aParkedDeleteSparesARowThatWasPutLater() {
    park(Event.delete("e" + ++sent, "t", row("id", "x")));
    acme.inTransaction(tx -> tx.table("t").put(row("id", "x", "name", "newer")));

    assertThat(afterReplay()).contains(row("id", "x", "name", "newer", "n", null, "extra", null));
  }

  @Test
  void anEventThatIsParkedAfterThePutWins() {
    table.put(row("id", "x", "name", "newer", "n", 2));
    park(Event.update("e" + ++sent, "t", row("id", "x", "name", "newest")));

    assertThat(afterReplay()).contains(row("id", "x", "name", "newest", "n", 2, "extra", "e"));
  }

  @Test
  void writesAreForgottenWithTheirQueue() {
    table.putAll(
        IntStream.range(0, 2_500).mapToObj(i -> row("id", i == 0 ? "x" : "r" + i)).toList());
    acme.events().discard(Discard.all());
    assertThat(storedKeys(Keyspace.Family.LATER_WRITES)).isZero();

    park(Event.update("e" + ++sent, "t", row("id", "x", "name", "newest", "extra", "e")));

    assertThat(afterReplay()).contains(row("id", "x", "name", "newest", "n", null, "extra", "e"));
  }

  @Test
  void aPutAlsoOutlastsAnEventThatWasParkedBeforeItsTableExisted() {
    varve.tenants().set("acme", Map.of("auto_replay", "false"));
    park(Event.update("e" + ++sent, "u", row("id", "x", "name", "older")));
    catalog.ensure(schema("u", "id text key", "name text"));
    acme.table("u").put(row("id", "x", "name", "newer"));

    assertThat(acme.events().replay("u").replayed()).isEqualTo(1);

    assertThat(acme.table("u").get("x")).contains(row("id", "x", "name", "newer"));
  }
}
