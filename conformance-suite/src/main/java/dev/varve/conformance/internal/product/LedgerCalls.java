package dev.varve.conformance.internal.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import java.io.StringReader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Generates API calls on checkpoints, proofs, exports and retention. An {@link Auditor} also verifies each proof and export. */
public final class LedgerCalls {
  private LedgerCalls() {}

  static Arbitrary<Call> any() {
    Arbitrary<String> tenants = Target.any().map(Target::tenant);
    Arbitrary<Long> places = Arbitraries.longs().between(0, 8);
    Arbitrary<Long> sizes = Arbitraries.of(0L, 0L, 2L, 5L);
    return Arbitraries.oneOf(
        Combinators.combine(tenants, places, sizes).as(LedgerCalls::include),
        Combinators.combine(tenants, places, sizes).as(LedgerCalls::grow),
        Combinators.combine(tenants, places).as(LedgerCalls::export),
        Combinators.combine(tenants, Arbitraries.of("transient", "operational", "", "brief"))
            .as(LedgerCalls::retain),
        tenants.map(LedgerCalls::expire),
        Arbitraries.of(Call.pause(Duration.ofDays(8)), rotate()));
  }

  /** A ledger of several blocks that expires in two steps, and is audited after each. */
  public static Story acrossExpiry() {
    Story story = new Story();
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 40; i++) {
        story.then(retain("a", i % 2 == 0 ? "operational" : "transient"));
      }
      story
          .then(Call.pause(Duration.ofDays(8)))
          .then(expire("a"))
          .then(include("a", 40, 0), "error not_found")
          .then(
              on(
                  "prove the first left",
                  "a",
                  ledger -> include(ledger, ledger.expiredThrough() + 1, 0)))
          .then(rotate())
          .then(export("a", 1), "intact=true")
          .then(grow("a", 3, 0), "intact=true")
          .then(grow("a", 7, 35), "intact=true");
    }
    return story;
  }

  private static Call include(String tenant, long seq, long size) {
    return on("prove inclusion", tenant, ledger -> include(ledger, seq, size), seq, size);
  }

  private static List<?> include(Ledger ledger, long seq, long size) {
    Proof proof = ledger.proveInclusion(seq, size);
    return List.of(proof, sound(auditor(ledger).verifyProof(proof, null)));
  }

  private static Call grow(String tenant, long since, long size) {
    return on(
        "prove consistency",
        tenant,
        ledger -> {
          Proof proof = ledger.proveConsistency(since, size);
          Checkpoint earlier = ledger.proveConsistency(since, since).checkpoint();
          return List.of(
              proof,
              sound(auditor(ledger).verifyProof(proof, earlier)),
              sound(ledger.verify(earlier)));
        },
        since,
        size);
  }

  private static Call export(String tenant, long from) {
    return on(
        "export ledger",
        tenant,
        ledger -> {
          long start = Math.min(from, ledger.size());
          Checkpoint checkpoint = ledger.checkpoint();
          String lines = ledger.export(start, Long.MAX_VALUE).collect(Collectors.joining("\n"));
          return List.of(
              checkpoint,
              lines,
              sound(auditor(ledger).verifyExport(new StringReader(lines), start, checkpoint)));
        },
        from);
  }

  private static Call retain(String tenant, String retention) {
    return Call.of(
        "set retention",
        varve -> varve.tenants().set(tenant, Map.of("retention_class", retention)).settings(),
        tenant,
        retention);
  }

  private static Call expire(String tenant) {
    return on("expire ledger", tenant, ledger -> List.of(ledger.expire(), ledger.expiredThrough()));
  }

  private static Call rotate() {
    return Call.of("rotate ledger key", Varve::rotateLedgerKey);
  }

  private static Call on(String name, String tenant, Function<Ledger, ?> action, Object... given) {
    return Call.of(
        name, varve -> action.apply(varve.tenant(tenant).ledger()), tenant, List.of(given));
  }

  private static Auditor auditor(Ledger ledger) {
    return Auditor.trusting(ledger.keys());
  }

  private static Verification sound(Verification result) {
    assertThat(result.problem()).isNull();
    return result;
  }
}
