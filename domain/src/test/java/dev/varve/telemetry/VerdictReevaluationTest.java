package dev.varve.telemetry;

import static dev.varve.telemetry.ReplayResult.Outcome.DIVERGED;
import static dev.varve.telemetry.ReplayResult.Outcome.MATCHED;
import static dev.varve.telemetry.ReplayResult.Outcome.SKIPPED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.commit.internal.GroupCommitter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Randomness;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.spi.JudgementValue;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * Three records in one window, and a fourth that stands alone. Most tests edit the store directly.
 */
class VerdictReevaluationTest extends TelemetryFixture {
  private final RuleSetInfo loaded = load(sumOver(60));
  private final Judgement first = send(0, 10);
  private final Judgement second = send(20, 20);
  private final Judgement late = send(10, 95);
  private final Judgement alone = send(1_000, 1);

  private void editStoreDirectly(Consumer<WritableTenantView> edit) {
    store.write(
        Set.of(ACME),
        transaction -> {
          edit.accept(new WritableTenantView(ACME, transaction));
          return true;
        });
  }

  private void remove(TypedKey typedKey) {
    editStoreDirectly(keys -> keys.expire(typedKey.through(typedKey)));
  }

  private void replace(TypedKey typedKey, UnaryOperator<byte[]> edit) {
    editStoreDirectly(
        keys -> {
          byte[] edited = edit.apply(keys.get(typedKey).array());
          keys.expire(typedKey.through(typedKey));
          keys.append(typedKey, edited);
        });
  }

  private static UnaryOperator<byte[]> swapping(String from, String to) {
    return bytes ->
        new String(bytes, StandardCharsets.ISO_8859_1)
            .replace(from, to)
            .getBytes(StandardCharsets.ISO_8859_1);
  }

  /** A careful edit, which leaves the value's checksum right. */
  private void rewrite(Judgement of, UnaryOperator<BufferedReading> edit) {
    replace(
        typedKey(of),
        bytes ->
            edit.apply(BufferedReading.decode(new ScanPage.Item(typedKey(of), Bytes.wrap(bytes))))
                .encode());
  }

  private static TypedKey typedKey(Judgement of) {
    return BufferedReading.keyOf((JudgementValue) of);
  }

  private static UnaryOperator<BufferedReading> measuring(String measurement) {
    return record -> new BufferedReading(record.judgement(), record.arrivedAt(), json(measurement));
  }

  private ReplayResult replayOnly(Judgement one) {
    return replay(ReplayOptions.range(one.seq(), one.seq())).get(0);
  }

  @Test
  void lateDataAndLaterRulesNeverChangeAnOldVerdict() {
    load("'operator':'lt','metric':'v','value':0");
    send(5, 500);
    assertThat(List.of(second.verdict(), late.verdict()))
        .containsExactly(Verdict.CLEAR, Verdict.FLAG);
    assertThat(outcomes()).hasSize(5).containsOnly(MATCHED);
    assertThat(replayOnly(second).replayed()).isEqualTo(second);
  }

  @Test
  void otherRulesAreTriedAndRecordedWithoutTouchingTheOriginals() {
    List<LedgerEntry> before = acme.ledger().entries().toList();
    ReplayOptions stricter =
        ReplayOptions.all().withRuleSet(ruleFile("strict", sumOver(60).replace("100", "25")));
    assertThat(replay(stricter))
        .extracting(
            result ->
                result.original().verdict()
                    + ">"
                    + result.replayed().verdict()
                    + " "
                    + result.outcome())
        .containsExactly(
            "CLEAR>CLEAR MATCHED",
            "CLEAR>FLAG DIVERGED",
            "FLAG>FLAG MATCHED",
            "CLEAR>CLEAR MATCHED");
    assertThat(acme.ledger().size()).isEqualTo(before.size());

    assertThat(telemetry.replay(stricter.recording(true)).recorded()).isEqualTo(4);

    Map<String, Object> again = payload(entries(EventType.VERDICT_REPLAYED).get(1));
    assertThat(again)
        .containsEntry("replays_sequence", BigDecimal.valueOf(second.seq()))
        .containsEntry("verdict", "FLAG");
    assertThat(rules.content((String) again.get("rule_set_hash"))).contains("strict");
    assertThat(rules.active()).contains(loaded);
    assertThat(acme.ledger().entries(1, before.size())).containsExactlyElementsOf(before);
    assertThat(outcomes()).hasSize(4).containsOnly(MATCHED);
  }

  @Test
  void anEditedMeasurementIsCaughtWithTheVerdictsThatRestOnIt() {
    rewrite(first, measuring("{'v':11}"));
    assertThat(outcomes()).containsExactly(DIVERGED, DIVERGED, DIVERGED, MATCHED);
    assertThat(replayOnly(first).reason()).contains("does not have the hash that the ledger holds");
    assertThat(
            telemetry
                .replay(
                    ReplayOptions.all()
                        .recording(true)
                        .withRuleSet(ruleFile("x", "'operator':'exists','metric':'v'")))
                .recorded())
        .isEqualTo(3);
    assertThat(telemetry.replay(ReplayOptions.all().recording(true)).recorded()).isZero();
  }

  @Test
  void aRecordBeforeTheRangeIsCheckedEvenIfNoSumChanges() {
    rewrite(first, measuring("{'note':'added','v':10}"));
    assertThat(replayOnly(second).reason())
        .isEqualTo("an earlier record that it rests on does not match its ledger entry");
  }

  @Test
  void aMissingRecordIsCaughtAndCannotPassForAnExpiredOne() {
    remove(typedKey(first));
    editStoreDirectly(keys -> keys.append(TelemetryKeys.drop(alone.seq()), new byte[0]));
    assertThat(outcomes()).containsExactly(DIVERGED, DIVERGED, DIVERGED, MATCHED);
    assertThat(replayOnly(first).reason()).isEqualTo("the record is missing from the buffer");
    assertThat(replayOnly(second).reason())
        .isEqualTo("the verdict is the same, but its reasoning differs");
  }

  @Test
  void aPlantedRecordIsNoEvidenceForAVerdict() {
    editStoreDirectly(
        keys ->
            keys.append(
                TelemetryKeys.record("s", ((JudgementValue) alone).time() - 1, first.seq()),
                keys.get(typedKey(first)).array()));
    assertThat(replayOnly(alone).outcome()).isEqualTo(DIVERGED);
  }

  @Test
  void anEditedVerdictOrADamagedRecordIsCaught() {
    rewrite(
        late,
        record -> {
          JudgementValue was = record.judgement();
          JudgementValue cleared =
              new JudgementValue(
                  was.id(),
                  was.seq(),
                  "s",
                  was.timestamp(),
                  was.measurementHash(),
                  Verdict.CLEAR,
                  "r",
                  "v1",
                  was.reasoning());
          return new BufferedReading(cleared, record.arrivedAt(), record.text());
        });
    replace(typedKey(alone), swapping(":1}", ":2}"));
    assertThat(outcomes()).containsExactly(MATCHED, MATCHED, DIVERGED, DIVERGED);
    assertRefused(ErrorCode.CORRUPT, () -> telemetry.page(VerdictQuery.all()));
  }

  @Test
  void anEditedOrMissingLedgerEntryIsCaught() {
    remove(Keyspace.ledger(first.seq()));
    replace(Keyspace.ledger(late.seq()), swapping("FLAG", "CLEAR"));
    remove(Keyspace.ledger(alone.seq()));
    assertThat(outcomes()).containsExactly(DIVERGED, MATCHED, DIVERGED, DIVERGED);
  }

  @Test
  void anEditedRuleSetIsCaught() {
    replace(
        TelemetryKeys.ruleText(Hash.fromBytes(HexFormat.of().parseHex(loaded.hash()))),
        swapping("100", "999"));
    assertThat(replay(ReplayOptions.all()))
        .extracting(ReplayResult::reason)
        .containsOnly("the text of its rule set is missing or was changed");
  }

  @Test
  void storedTotalsAreNeverTrusted() {
    editStoreDirectly(keys -> keys.delete(TelemetryKeys.subject("s")));
    assertThat(send(30, 1).verdict()).isEqualTo(Verdict.CLEAR);
    List<ReplayResult> results = replay(ReplayOptions.all());
    assertThat(results)
        .extracting(ReplayResult::outcome)
        .containsExactly(MATCHED, MATCHED, MATCHED, MATCHED, DIVERGED);
    assertThat(results.get(4).replayed().reasoning()).contains("is 126 (n = 4)");
  }

  @Test
  void anotherEvaluatorsVerdictIsSkippedAndOnlyWarnedOf() {
    try (GroupCommitter committer =
        new GroupCommitter(store, time, Randomness.seeded(5), dev.varve.ports.Observer.NONE)) {
      committer.commit(
          ACME,
          LedgerActor.SYSTEM,
          commit -> {
            Map<String, Object> payload = payload(entries(EventType.VERDICT_RECORDED).get(0));
            payload.put("evaluator_version", "2");
            JudgementValue judgementValue =
                ((JudgementValue) first)
                    .withSeq(commit.record(EventType.VERDICT_RECORDED, payload));
            commit
                .keys()
                .append(
                    BufferedReading.keyOf(judgementValue),
                    new BufferedReading(judgementValue, commit.now(), json("{'v':10}")).encode());
            return true;
          });
    }
    assertThat(outcomes()).containsExactly(MATCHED, MATCHED, MATCHED, MATCHED, SKIPPED);
    assertThat(acme.ledger().verify().intact()).isTrue();
    assertThat(acme.ledger().verify().warnings()).singleElement().asString().contains("evaluator");
  }
}
