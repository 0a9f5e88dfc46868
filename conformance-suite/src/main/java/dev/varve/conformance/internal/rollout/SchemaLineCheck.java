package dev.varve.conformance.internal.rollout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.conformance.internal.rollout.LineRelease.LineChange;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.Randomness;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.Fingerprint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/**
 * Checks old and new clients against a model, over a random line of schemas. Tenants are created
 * and upgraded at random moments, with or without rollouts, and clients of every release restart
 * and declare their schemas. A client that the model calls compatible works in every tenant, any
 * other is refused, no value is lost, and no unique index disappears.
 */
public final class SchemaLineCheck {
  private static final int MAX_TENANTS = 5;

  private enum Action {
    RELEASE,
    SIGN_UP,
    RESTART,
    USE
  }

  /** The numbers pick a tenant, a release and a row. */
  private record LineStep(Action action, int tenant, int release, int key) {}

  /** What the model knows of a tenant: its release, the schemas declared in it, and its rows. */
  private static final class ModelTenant {
    final Tenant tenant;
    final Set<Fingerprint> declared = new HashSet<>();
    final SortedMap<Integer, Map<Integer, Integer>> rows = new TreeMap<>();
    LineRelease release;

    ModelTenant(Tenant tenant, LineRelease release) {
      this.tenant = tenant;
      this.release = release;
    }
  }

  private final List<LineChange> changes;
  private final List<LineStep> steps;
  private final boolean rolledOut;

  private SchemaLineCheck(List<LineChange> changes, List<LineStep> steps, boolean rolledOut) {
    this.changes = changes;
    this.steps = steps;
    this.rolledOut = rolledOut;
  }

  public static Arbitrary<SchemaLineCheck> any() {
    Arbitrary<Integer> numbers =
        Arbitraries.integers().between(0, 59).withDistribution(RandomDistribution.uniform());
    Arbitrary<Action> actions =
        Arbitraries.frequency(
            Tuple.of(3, Action.RELEASE),
            Tuple.of(2, Action.SIGN_UP),
            Tuple.of(3, Action.RESTART),
            Tuple.of(10, Action.USE));
    return Combinators.combine(
            Combinators.combine(Arbitraries.of(LineRelease.ChangeKind.class), numbers)
                .as(LineChange::new)
                .list()
                .ofMaxSize(7)
                .withSizeDistribution(RandomDistribution.uniform()),
            Combinators.combine(actions, numbers, numbers, Arbitraries.integers().between(1, 3))
                .as(LineStep::new)
                .list()
                .ofMaxSize(60)
                .withSizeDistribution(RandomDistribution.uniform()),
            Arbitraries.of(true, false))
        .as(SchemaLineCheck::new)
        .withoutEdgeCases();
  }

  public void check(Function<Varve.Builder, Varve> open) {
    try (Varve varve = open.apply(Varve.builder().randomness(Randomness.seeded(1)))) {
      new LineRun(varve).run();
    }
  }

  /** One run of the steps, on the store and on the model. */
  private final class LineRun {
    private final Varve varve;
    private final List<LineRelease> releases = LineRelease.chain(changes, rolledOut);
    private final List<ModelTenant> tenants = new ArrayList<>();
    private final Set<Fingerprint> inFleet = new HashSet<>();
    private int released = 1;
    private int lastValue;

    LineRun(Varve varve) {
      this.varve = varve;
    }

    void run() {
      signUp(releases.get(0));
      for (LineStep step : steps) {
        ModelTenant tenant = tenants.get(step.tenant % tenants.size());
        LineRelease client = releases.get(step.release % released);
        switch (step.action) {
          case RELEASE -> release();
          case SIGN_UP -> signUp(client);
          case RESTART -> restart(tenant, client);
          case USE -> use(tenant, client, step.key);
        }
      }
      for (ModelTenant tenant : tenants) {
        restart(tenant, releases.get(released - 1));
        releases.subList(0, released).forEach(client -> restart(tenant, client));
        releases.subList(0, released).forEach(client -> use(tenant, client, 1));
        checkUniqueIndexes(tenant);
      }
    }

    private void release() {
      if (released == releases.size()) {
        return;
      }
      LineRelease next = releases.get(released++);
      if (rolledOut) {
        assertThat(
                varve.fleet().ensure(next.schema(), EnsureOptions.defaults().allowBreaking(true)))
            .allSatisfy(outcome -> assertThat(outcome.failure()).isEmpty());
        inFleet.add(next.schema().fingerprint());
        for (ModelTenant tenant : tenants) {
          inFleet.add(tenant.release.schema().fingerprint());
          tenant.release = next;
        }
      }
    }

    private void signUp(LineRelease release) {
      if (tenants.size() < MAX_TENANTS) {
        String name = "t" + tenants.size();
        varve.tenants().create(name);
        tenants.add(new ModelTenant(varve.tenant(name), release));
        restart(tenants.get(tenants.size() - 1), release);
      }
    }

    /** A newer client upgrades its tenant, and an older one changes nothing. */
    private void restart(ModelTenant tenant, LineRelease client) {
      boolean upgrades = client.number() > tenant.release.number();
      EnsureResult result =
          tenant
              .tenant
              .catalog()
              .ensure(client.schema(), EnsureOptions.defaults().allowBreaking(upgrades));
      assertThat(result.outcome() == EnsureResult.Outcome.STALE)
          .as("whether release %s is stale", client.number())
          .isEqualTo(client.number() < tenant.release.number());
      tenant.release = upgrades ? client : tenant.release;
      tenant.declared.add(client.schema().fingerprint());
      assertThat(tenant.tenant.catalog().describe(LineRelease.TABLE).schema())
          .isEqualTo(tenant.release.schema());
    }

    private void use(ModelTenant tenant, LineRelease client, int key) {
      Fingerprint pin = client.schema().fingerprint();
      Table<Row> table = tenant.tenant.table(LineRelease.TABLE).pinnedTo(pin);
      String use =
          "release %s in a tenant at %s".formatted(client.number(), tenant.release.number());
      if (!(tenant.declared.contains(pin) || inFleet.contains(pin))
          || !client.worksOn(tenant.release)) {
        assertRefused(use, ErrorCode.INCOMPATIBLE_SCHEMA, () -> table.get(key));
        assertRefused(
            use, ErrorCode.INCOMPATIBLE_SCHEMA, () -> table.put(client.row(key, Map.of())));
        return;
      }
      Map<Integer, Integer> values = new HashMap<>();
      client.columns().keySet().forEach(id -> values.put(id, ++lastValue));
      Row whole = client.row(key, values);
      if (values.keySet().retainAll(tenant.release.columns().keySet())) {
        assertRefused(use, ErrorCode.INCOMPATIBLE_SCHEMA, () -> table.put(whole));
      }
      table.put(client.row(key, values));
      tenant.rows.computeIfAbsent(key, first -> new HashMap<>()).putAll(values);
      assertThat(table.query(Query.all()))
          .as(use)
          .containsExactlyElementsOf(rowsOf(tenant, client));
      assertThat(tenant.tenant.table(LineRelease.TABLE).query(Query.all()))
          .as(use)
          .containsExactlyElementsOf(rowsOf(tenant, tenant.release));
    }

    private void checkUniqueIndexes(ModelTenant tenant) {
      LineRelease release = tenant.release;
      release
          .columns()
          .forEach(
              (id, column) -> {
                List<Row> twins =
                    List.of(release.row(8, Map.of(id, -1)), release.row(9, Map.of(id, -1)));
                if (column.unique()) {
                  assertRefused(
                      column.name(),
                      ErrorCode.ALREADY_EXISTS,
                      () -> tenant.tenant.table(LineRelease.TABLE).putAll(twins));
                }
              });
    }
  }

  private static List<Row> rowsOf(ModelTenant tenant, LineRelease client) {
    return tenant.rows.entrySet().stream()
        .map(row -> client.row(row.getKey(), row.getValue()))
        .toList();
  }

  private static void assertRefused(String what, ErrorCode code, Runnable call) {
    assertThat(catchThrowable(call::run))
        .as(what)
        .isInstanceOfSatisfying(
            VarveException.class, refusal -> assertThat(refusal.code()).as(what).isEqualTo(code));
  }

  @Override
  public String toString() {
    return (rolledOut ? "with" : "without") + " rollouts, " + changes + ", " + steps;
  }
}
