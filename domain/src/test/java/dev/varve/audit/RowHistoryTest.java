package dev.varve.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.Prune;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Proof;
import dev.varve.paging.Page;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** History, past reads, proofs and the feed all agree with a list of what the test wrote. */
class RowHistoryTest extends InMemoryFixture {
  private record Written(long seq, Instant at, String actor, String id, @Nullable Row row) {}

  private final Table<Row> people = acme.table("people");
  private final TableAudit audit = acme.audit("people");

  RowHistoryTest() {
    catalog.ensure(versions("id text key", "n int32"));
  }

  private static TableSchema versions(String... columns) {
    return schema("people", columns).withAudit(AuditLevel.VERSIONS);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void everyPointInThePastIsAnsweredRightlyOrSaidToHaveExpired(long seed) {
    varve.tenants().set("acme", Map.of("retention_class", "transient"));
    List<Written> all = writeAtRandom(new Random(seed), seed > 1);
    long expired = acme.ledger().expiredThrough();
    List<Written> kept = all.stream().filter(each -> each.seq > expired).toList();

    assertThat(acme.changes().read(0).map(change -> change.seq() + " " + change.row().get("id")))
        .containsExactlyElementsOf(kept.stream().map(each -> each.seq + " " + each.id).toList());
    assertThat(storedKeys(Keyspace.Family.VERSION)).isEqualTo(kept.size());
    for (String id : List.of("a", "ab", "b", "rare")) {
      List<Written> own = all.stream().filter(each -> each.id.equals(id)).toList();
      Page<RowVersion> first = audit.historyPage(List.of(id), 3, null);
      assertThat(
              Page.stream(first, cursor -> audit.historyPage(List.of(id), 3, cursor))
                  .map(
                      version ->
                          new Written(
                              version.seq(),
                              version.at(),
                              version.actor(),
                              id,
                              version.row().orElse(null))))
          .containsExactlyElementsOf(own.stream().filter(kept::contains).toList());
      for (Written point : all) {
        Optional<Written> then =
            own.stream().filter(each -> each.seq <= point.seq).reduce((earlier, later) -> later);
        boolean mustAnswer = expired == 0 || then.filter(kept::contains).isPresent();
        assertAsOf(AsOf.entry(point.seq), id, then, mustAnswer);
        assertAsOf(AsOf.time(point.at), id, then, mustAnswer);
      }
      assertThat(audit.getAsOf(AsOf.latest(), id)).isEqualTo(people.get(id));
    }
    Auditor auditor = Auditor.trusting(acme.ledger().keys());
    for (Written each : kept) {
      Proof proof = Proof.parse(audit.proveAsOf(AsOf.entry(each.seq), 0, each.id).toJson());
      assertThat(proof.entry().orElseThrow().seq()).isEqualTo(each.seq);
      assertThat(auditor.verifyProof(proof, null).intact()).isTrue();
    }
  }

  private List<Written> writeAtRandom(Random random, boolean expiring) {
    List<Written> all = new ArrayList<>();
    for (int step = 0; step < 80; step++) {
      time.advance(Duration.ofMillis(1 + random.nextInt(700)));
      String actor = List.of("ann", "bo b/é", "did:web:example.com").get(random.nextInt(3));
      String id = step == 1 ? "rare" : List.of("a", "ab", "b").get(random.nextInt(3));
      Row row = step > 1 && random.nextInt(4) == 0 ? null : row("id", id, "n", step);
      WriteBatch batch =
          row == null ? new WriteBatch().delete("people", id) : new WriteBatch().put("people", row);
      varve
          .as(actor)
          .tenant("acme")
          .write(batch)
          .seq()
          .ifPresent(
              seq ->
                  all.add(
                      new Written(seq, time.now().truncatedTo(ChronoUnit.MICROS), actor, id, row)));
      if (expiring && step % 25 == 24) {
        time.advance(Duration.ofDays(4));
        acme.ledger().expire();
      }
    }
    return all;
  }

  private void assertAsOf(AsOf when, String id, Optional<Written> then, boolean mustAnswer) {
    try {
      assertThat(audit.getAsOf(when, id))
          .as("%s as of %s", id, when)
          .isEqualTo(then.map(Written::row));
    } catch (VarveException refusal) {
      assertThat(mustAnswer).as(refusal.getMessage()).isFalse();
      assertThat(refusal.context()).containsKey("expired_through");
    }
  }

  @Test
  void thePastOutlivesSchemaChangesAndPruning() {
    TableSchema first = versions("id text key", "n int32", "city text", "code text");
    catalog.ensure(first);
    people.put(row("id", "a", "n", 1, "city", "Oslo", "code", "7"));
    AsOf before = AsOf.entry(acme.ledger().size());
    catalog.ensure(
        versions("id text key", "visits int64 <n", "code int32", "tier text =basic"), BREAKING);
    people.put(row("id", "a", "visits", 1, "code", 7, "tier", "gold"));
    people.delete("a");
    catalog.prune("people", Prune.keepLast(1));

    assertThat(audit.getAsOf(before, "a"))
        .contains(row("id", "a", "visits", 1L, "code", 7, "tier", "basic"));
    List<RowVersion> history = audit.history("a").toList();
    assertThat(history)
        .map(RowVersion::type)
        .containsExactly(ChangeType.INSERT, ChangeType.UPDATE, ChangeType.DELETE);
    assertThat(history.get(0).row()).contains(row("id", "a", "n", 1, "city", "Oslo", "code", "7"));
    assertThat(history.get(1).before()).isEqualTo(row("tier", "basic"));
    assertThat(history.get(2).before()).isEqualTo(history.get(1).row().orElseThrow());
    assertThat(audit.proveAsOf(before, 0, "a").row().orElseThrow().toString())
        .contains("\"city\":\"Oslo\"");
  }

  @Test
  void aPinnedClientReadsThePastInItsOwnColumns() {
    people.put(row("id", "a", "n", 1));
    Fingerprint old = catalog.describe("people").schema().fingerprint();
    catalog.ensure(versions("id text key", "visits int32 <n"));

    assertThat(audit.pinnedTo(old).getAsOf(AsOf.entry(3), "a")).contains(row("id", "a", "n", 1));
  }

  @Test
  void aProofWithAnyOtherRowIsBroken() {
    people.putAll(List.of(row("id", "a", "n", 1), row("id", "b", "n", 2)));
    String proof = audit.prove("a").toJson();
    Auditor auditor = Auditor.trusting(acme.ledger().keys());

    Map<String, String> forgeries =
        Map.of(
            "\"n\":\"1\"", "\"n\":\"2\"",
            "\"key\":[\"a\"]", "\"key\":[\"b\"]",
            "\"table\":\"people\"", "\"table\":\"other\"",
            "{\"id\":\"a\",\"n\":\"1\"}", "null");
    forgeries.forEach(
        (real, forged) -> {
          assertThat(proof).contains(real);
          assertThat(auditor.verifyProof(Proof.parse(proof.replace(real, forged)), null).problem())
              .contains("not one that its entry wrote");
        });
  }

  @Test
  void versionsCountTowardsTheQuotaUntilTheyExpireButDeletingIsAllowed() {
    people.put(row("id", "a", "n", 1));
    long one = storedBytes();
    people.put(row("id", "a", "n", 1));
    assertThat(storedBytes()).isGreaterThan(one);

    varve.tenants().set("acme", Map.of("max_stored_bytes", "1", "retention_class", "transient"));
    assertRefused(ErrorCode.EXHAUSTED, () -> people.put(row("id", "a", "n", 1)));
    assertThat(people.delete("a")).isTrue();
    time.advance(Duration.ofDays(8));
    acme.ledger().expire();
    assertThat(storedBytes()).isZero();
  }

  private long storedBytes() {
    return varve.tenants().describe("acme").usage().storedBytes();
  }

  @Test
  void badRequestsAreRefused() {
    catalog.ensure(schema("secrets", "id text key").withAudit(AuditLevel.PRIVATE));

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> acme.audit("secrets").history("a"))
        .hasMessageContaining("keeps no versions");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> audit.history("a", "b"));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> audit.getAsOf(AsOf.entry(99), "a"));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> AsOf.parse("yesterday"));
    assertRefused(ErrorCode.NOT_FOUND, () -> audit.prove("a"));
  }
}
