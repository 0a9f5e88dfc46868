package dev.varve.conformance.internal.product;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Randomness;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/**
 * Makes the same API calls on the Varve under test and on an in-memory reference, and fails at the
 * first difference.
 */
public final class ReferenceComparison {
  private static final long SEED = 7;

  private ReferenceComparison() {}

  /** A clock that moves between calls, so that it does not matter how often a call reads it. */
  private static final class ManualClock implements Time {
    private volatile Instant now = Instant.parse("2030-01-01T00:00:00Z");

    @Override
    public Instant now() {
      return now;
    }

    void advance(Duration by) {
      now = now.plus(by);
    }
  }

  /** Options that make a run deterministic. */
  private static Varve.Builder options(Time time) {
    return Varve.builder()
        .time(time)
        .randomness(Randomness.seeded(SEED))
        .signer(Signer.seeded(SEED));
  }

  /** Runs the script on both, and returns each call's outcome. */
  public static List<String> check(List<ApiCall> calls, Function<Varve.Builder, Varve> opener) {
    ManualClock clock = new ManualClock();
    try (Varve reference = options(clock).open(new MemoryStore(Time.system()));
        Varve subject = opener.apply(options(clock))) {
      for (ApiCall call : ScriptGenerator.opening()) {
        assertThat(onBoth(call, clock, reference, subject))
            .as("%s", call)
            .doesNotStartWith("error");
      }
      List<String> outcomes =
          calls.stream().map(call -> onBoth(call, clock, reference, subject)).toList();
      ScriptGenerator.closing().forEach(call -> onBoth(call, clock, reference, subject));
      subject.tenants().list().forEach(tenant -> checkLedger(subject, reference, tenant.name()));
      return outcomes;
    }
  }

  private static String onBoth(ApiCall call, ManualClock clock, Varve reference, Varve subject) {
    clock.advance(call.delay());
    String expected = CallOutcomes.of(call, reference);
    assertThat(CallOutcomes.of(call, subject)).as("%s", call).isEqualTo(expected);
    return expected;
  }

  private static void checkLedger(Varve subject, Varve reference, String tenant) {
    assertThat(subject.tenant(tenant).ledger().verify().problem())
        .as("ledger of %s", tenant)
        .isNull();
    List<String> found = ledgerBytes(subject, tenant);
    List<String> expected = ledgerBytes(reference, tenant);
    for (int i = 0; i < Math.min(found.size(), expected.size()); i++) {
      assertThat(found.get(i))
          .as("ledger of %s, entry %s", tenant, i + 1)
          .isEqualTo(expected.get(i));
    }
    assertThat(found.size()).as("entries in the ledger of %s", tenant).isEqualTo(expected.size());
  }

  private static List<String> ledgerBytes(Varve varve, String tenant) {
    return varve.tenant(tenant).ledger().entries().map(e -> new String(e.bytes(), UTF_8)).toList();
  }
}
