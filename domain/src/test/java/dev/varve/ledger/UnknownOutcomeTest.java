package dev.varve.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.error.ErrorCode;
import dev.varve.ports.store.StoreException;
import dev.varve.records.Row;
import dev.varve.records.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** A commit of tenants a and b loses its answer, and a's ledger changes before it is settled. */
class UnknownOutcomeTest extends SharedCommitFixture {
  private List<FutureTask<?>> loseTheAnswerAnd(Runnable meanwhile) {
    watched.after =
        write -> {
          if (write == SHARED) {
            meanwhile.run();
            put(varve, "b", "second");
            throw new StoreException.OutcomeUnknown("lost", null);
          }
        };
    List<FutureTask<?>> tasks = writeTogether(write -> {}, "a", "b");
    assertThat(tasks.get(1)).succeedsWithin(SOON);
    assertThat(valueIn("b")).isEqualTo("second");
    return tasks;
  }

  @Test
  void aDeletedTenantsWriteIsUnknownAndItsNeighboursIsNotRepeated() {
    assertFails(loseTheAnswerAnd(() -> varve.tenants().delete("a")).get(0), "Cannot tell");
  }

  @Test
  void aWriteDoesNotLandInANewTenantOfTheSameName() {
    List<FutureTask<?>> tasks =
        loseTheAnswerAnd(
            () -> {
              varve.tenants().delete("a");
              createTenant("a").catalog().ensure(schema("t", "id int32 key", "v text"));
            });

    assertFails(tasks.get(0), "Cannot tell");
    assertThat(valueIn("a")).isEqualTo("none");
  }

  @Test
  void aWriteIsNotRepeatedInATenantThatWasRestoredToJustBeforeIt() {
    StoreAdmin admin = StoreAdmin.open(store, time).only("a");
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    admin.exportTo(backup);

    List<FutureTask<?>> tasks =
        loseTheAnswerAnd(
            () -> {
              varve.tenants().delete("a");
              admin.importFrom(new ByteArrayInputStream(backup.toByteArray()));
            });

    assertFails(tasks.get(0), "Cannot tell");
    assertThat(valueIn("a")).isEqualTo("none");
  }

  @Test
  void aWriteWhoseEntryHasExpiredIsFoundByItsHash() {
    varve.tenants().set("a", Map.of("retention_class", "transient"));

    List<FutureTask<?>> tasks =
        loseTheAnswerAnd(
            () -> {
              time.advance(Duration.ofDays(8));
              assertThat(varve.tenant("a").ledger().expire()).isEqualTo(4);
              put(varve, "a", "second");
            });

    assertAllSucceed(tasks);
    assertThat(valueIn("a")).isEqualTo("second");
  }

  @Test
  void anAnswerThatRestsOnAnEarlierCommitIsCommittedToo() {
    Table<Row> keyed = server.tenant("a").withIdempotencyKey("key").table("t");
    watched.after =
        write -> {
          if (write == 1) {
            throw new StoreException.OutcomeUnknown("lost", null);
          }
        };

    keyed.put(row("id", 1));
    keyed.put(row("id", 1));

    assertThat(watched.writes).as("the write, its settling and its repeat").hasValue(3);
    assertThat(watched.writesWithChanges).hasValue(3);
    assertThat(varve.tenant("a").ledger().size()).isEqualTo(3);
  }

  @Test
  void aRefusalThatSaysAlreadyDoneIsCommittedToo() {
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> server.tenants().create("a"));
    assertRefused(ErrorCode.NOT_FOUND, () -> server.tenants().delete("gone"));

    assertThat(watched.writesWithChanges).hasValue(2);
  }
}
