package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Verification;
import dev.varve.storage.internal.Keyspace;
import java.io.StringReader;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Edits of the store, and of an export, that Varve did not make. */
class LedgerTamperingTest extends LedgerFixture {
  private Checkpoint checkpoint;

  @BeforeEach
  void sign() {
    growTo(100);
    checkpoint = ledger.checkpoint();
    assertThat(ledger.verify(checkpoint).verified()).isEqualTo(100);
    assertThat(verify(export(), checkpoint).verified()).isEqualTo(100);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 32, 50, 100})
  void anEditedEntryIsNamed(long seq) {
    tamper(keys -> edit(keys, seq));
    assertBroken(ledger.verify(), seq, "does not have the hash");
    assertThat(ledger.verify().verified()).isEqualTo(seq - 1);
    assertThat(verify(export(), checkpoint).intact()).isFalse();
    assertRefused(ErrorCode.CORRUPT, () -> ledger.proveInclusion(seq, 0));
  }

  @ParameterizedTest
  @CsvSource({"40, 33, entries 33 to 64", "98, 97, entries 97 to 100"})
  void twoNeighboursEditedTogetherAreCaughtByTheTree(long seq, long first, String range) {
    tamper(
        keys -> {
          edit(keys, seq);
          relink(keys, seq + 1);
        });
    assertBroken(ledger.verify(), first, range);
    assertThat(verify(export(), null).intact()).as("the chain alone").isTrue();
    assertBroken(verify(export(), checkpoint), 0, "signed over something other");
  }

  @ParameterizedTest
  @CsvSource({"1, 10", "50, 50", "90, 100"})
  void removedEntriesAreNamed(long from, long to) {
    tamper(keys -> remove(keys, from, to));
    assertBroken(ledger.verify(), from, "missing");
  }

  @Test
  void aReorderingIsCaughtAlsoWithTheChainMended() {
    tamper(
        keys -> {
          byte[] first = entry(keys, 40).encode();
          replace(keys, Keyspace.ledger(40), entry(keys, 41).encode());
          replace(keys, Keyspace.ledger(41), first);
        });
    assertBroken(ledger.verify(), 39, "does not have the hash");
    tamper(keys -> LongStream.of(40, 41, 42).forEach(seq -> relink(keys, seq)));
    assertBroken(ledger.verify(), 33, "entries 33 to 64");
  }

  @Test
  void aCutTailWithItsHeadRewrittenIsCaughtByTheCheckpoint() {
    tamper(
        keys -> {
          remove(keys, 91, 100);
          rebuildHashes(keys, 90);
        });
    assertThat(ledger.verify().intact()).isTrue();
    assertBroken(ledger.verify(checkpoint), 91, "the checkpoint covers 100");
    assertBroken(verify(export(), checkpoint), 91, "the checkpoint covers 100");
    time.advance(Duration.ofSeconds(1));
    growTo(120);
    assertBroken(ledger.verify(checkpoint), 0, "signed over something other");
  }

  @Test
  void aLedgerRewrittenWholeIsCaughtByTheCheckpointEvenAfterItExpires() {
    tamper(
        keys -> {
          edit(keys, 40);
          rebuildHashes(keys, 100);
        });
    assertThat(ledger.verify().intact()).isTrue();
    assertBroken(ledger.verify(checkpoint), 0, "signed over something other");
    age(110, 120);
    assertThat(ledger.expire()).isEqualTo(110);
    assertBroken(ledger.verify(checkpoint), 0, "signed over something other");
    assertBroken(auditor.verifyProof(ledger.proveConsistency(100, 0), checkpoint), 0, "only grew");
  }

  @Test
  void aDamagedNodeOrHeadIsReported() {
    tamper(keys -> replace(keys, Keyspace.treeNodes(32), new byte[32]));
    assertBroken(ledger.verify(), 1, "entries 1 to 32");
    assertRefused(ErrorCode.CORRUPT, () -> ledger.proveInclusion(40, 0));
    tamper(keys -> keys.put(Keyspace.HEAD, new byte[9]));
    assertBroken(ledger.verify(), 0, "head cannot be read");
  }

  @Test
  void anEntryPastTheHeadIsReported() {
    tamper(keys -> keys.append(Keyspace.ledger(101), entry(keys, 100).encode()));
    assertBroken(ledger.verify(), 101, "past the ledger's head");
  }

  @Test
  void anotherLedgersCheckpointIsNamed() {
    Checkpoint other = varve.tenant("default").ledger().checkpoint();
    assertBroken(ledger.verify(other), 0, "another ledger");
    assertBroken(verify(export(), other), 0, "another ledger");
  }

  private Verification edited(Consumer<List<String>> edit) {
    List<String> lines = export();
    edit.accept(lines);
    return verify(lines, checkpoint);
  }

  @Test
  void everyEditOfAnExportIsCaught() {
    assertBroken(
        edited(lines -> lines.set(49, lines.get(49).replace("did:varve", "did:other"))),
        50,
        "hash");
    assertBroken(
        edited(lines -> lines.set(99, lines.get(99).replace("did:varve", "did:other"))),
        0,
        "signed over");
    assertBroken(edited(lines -> lines.remove(49)), 50, "missing");
    assertBroken(edited(lines -> lines.remove(0)), 1, "lacks its first line");
    assertBroken(edited(lines -> lines.add(49, lines.get(49))), 51, "out of order");
    assertBroken(edited(lines -> Collections.swap(lines, 49, 50)), 50, "out of order");
    assertBroken(edited(lines -> lines.remove(99)), 100, "missing");
    assertBroken(
        edited(lines -> lines.set(99, lines.get(99).substring(0, 60))), 100, "cannot be read");
    assertBroken(
        edited(lines -> lines.set(9, lines.get(9).replaceFirst("\\{", "{\"note\":1,"))),
        10,
        "unknown member");
    assertBroken(edited(List::clear), 1, "missing");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> verify(List.of("id,name"), checkpoint));
  }

  @Test
  void aPartOfTheLedgerVerifiesOnlyAsThatPart() {
    List<String> part = ledger.export(41, 100).toList();
    assertThat(
            auditor
                .verifyExport(new StringReader(String.join("\n", part)), 41, checkpoint)
                .verified())
        .isEqualTo(60);
    assertBroken(verify(part, checkpoint), 1, "no entry records the expiry of entries 1 to 40");
  }

  @Test
  void anExportMayBeAnArray() {
    assertThat(verify(List.of(export().toString()), checkpoint).verified()).isEqualTo(100);
  }

  @Test
  void entriesPastTheCheckpointAreWarnedOf() {
    growTo(103);
    assertThat(verify(export(), checkpoint).warnings())
        .containsExactly("The checkpoint does not cover entries 101 to 103.");
  }
}
