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

/**
 * Generates API calls on checkpoints, proofs, exports and retention. An {@link Auditor} also
 * verifies each proof and export.
 */
public final class LedgerCalls {
  private LedgerCalls() {}

  static Arbitrary<ApiCall> any() {
    Arbitrary<String> tenants = TenantTable.any().map(TenantTable::tenant);
    Arbitrary<Long> places = Arbitraries.longs().between(0, 8);
    Arbitrary<Long> sizes = Arbitraries.of(0L, 0L, 2L, 5L);
    return Arbitraries.oneOf(
        Combinators.combine(tenants, places, sizes).as(LedgerCalls::proveInclusion),
        Combinators.combine(tenants, places, sizes).as(LedgerCalls::proveConsistency),
        Combinators.combine(tenants, places).as(LedgerCalls::export),
        Combinators.combine(tenants, Arbitraries.of("transient", "operational", "", "brief"))
            .as(LedgerCalls::retain),
        tenants.map(LedgerCalls::expire),
        Arbitraries.of(ApiCall.pause(Duration.ofDays(8)), rotate()));
  }

  /** A ledger of several blocks that expires in two steps, and is audited after each. */
  public static FixedScript acrossExpiry() {
    FixedScript script = new FixedScript();
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 40; i++) {
        script.then(retain("a", i % 2 == 0 ? "operational" : "transient"));
      }
      script
          .then(ApiCall.pause(Duration.ofDays(8)))
          .then(expire("a"))
          .then(proveInclusion("a", 40, 0), "error not_found")
          .then(
              on(
                  "prove the first left",
                  "a",
                  ledger -> proveInclusion(ledger, ledger.expiredThrough() + 1, 0)))
          .then(rotate())
          .then(export("a", 1), "intact=true")
          .then(proveConsistency("a", 3, 0), "intact=true")
          .then(proveConsistency("a", 7, 35), "intact=true");
    }
    return script;
  }

  private static ApiCall proveInclusion(String tenant, long seq, long size) {
    return on("prove inclusion", tenant, ledger -> proveInclusion(ledger, seq, size), seq, size);
  }

  private static List<?> proveInclusion(Ledger ledger, long seq, long size) {
    Proof proof = ledger.proveInclusion(seq, size);
    return List.of(proof, assertIntact(auditor(ledger).verifyProof(proof, null)));
  }

  private static ApiCall proveConsistency(String tenant, long since, long size) {
    return on(
        "prove consistency",
        tenant,
        ledger -> {
          Proof proof = ledger.proveConsistency(since, size);
          Checkpoint earlier = ledger.proveConsistency(since, since).checkpoint();
          return List.of(
              proof,
              assertIntact(auditor(ledger).verifyProof(proof, earlier)),
              assertIntact(ledger.verify(earlier)));
        },
        since,
        size);
  }

  private static ApiCall export(String tenant, long from) {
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
              assertIntact(
                  auditor(ledger).verifyExport(new StringReader(lines), start, checkpoint)));
        },
        from);
  }

  static ApiCall retain(String tenant, String retention) {
    return ApiCall.of(
        "set retention",
        varve -> varve.tenants().set(tenant, Map.of("retention_class", retention)).settings(),
        tenant,
        retention);
  }

  static ApiCall expire(String tenant) {
    return on("expire ledger", tenant, ledger -> List.of(ledger.expire(), ledger.expiredThrough()));
  }

  private static ApiCall rotate() {
    return ApiCall.of("rotate ledger key", Varve::rotateLedgerKey);
  }

  private static ApiCall on(
      String name, String tenant, Function<Ledger, ?> action, Object... given) {
    return ApiCall.of(
        name, varve -> action.apply(varve.tenant(tenant).ledger()), tenant, List.of(given));
  }

  private static Auditor auditor(Ledger ledger) {
    return Auditor.trusting(ledger.keys());
  }

  private static Verification assertIntact(Verification result) {
    assertThat(result.problem()).isNull();
    return result;
  }
}
