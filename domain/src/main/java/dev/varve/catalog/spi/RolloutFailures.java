package dev.varve.catalog.spi;

import dev.varve.catalog.Rollout;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import java.util.Map;

/** Words the failures of a change to all tenants for an admin, who must not see a tenant's rows. */
public final class RolloutFailures {
  private static final String TAKEN_BACK_BY = "taken_back_by";

  private RolloutFailures() {}

  /** See {@link Rollout.Failure#cause}. */
  public static String causeOf(VarveException failure) {
    return failure.context().containsKey(TAKEN_BACK_BY)
        ? "rows_do_not_fit"
        : failure.code().wireName();
  }

  /** Replaces the error of a rolled-back change, which names the rows that did not fit. */
  public static VarveException withoutRows(VarveException failure) {
    Map<String, String> context = failure.context();
    if (!context.containsKey(TAKEN_BACK_BY)) {
      return failure;
    }
    VarveException told =
        Errors.cannot(
            ErrorCode.INCOMPATIBLE_SCHEMA,
            "change table " + context.get("table"),
            "rows do not fit, so generation "
                + context.get(TAKEN_BACK_BY)
                + " took the change back",
            "Ask the tenant to read that generation's note, which names them");
    context.forEach(told::with);
    return told;
  }

  /** The error for a table that has had no rollout. */
  public static VarveException noRollout(String table) {
    return Errors.notFound(
            "use the rollout of table " + Errors.quote(table),
            "it has had none",
            "Start one with `varve catalog ensure FILE " + CallerOption.ALL_TENANTS.flag() + "`")
        .with("table", table);
  }

  /** Why a rollout that is no longer running has not changed every tenant. */
  static VarveException whyIncomplete(Rollout rollout) {
    String where = "it has visited " + rollout.visited() + " of " + rollout.tenants() + " tenants";
    if (rollout.state() == Rollout.State.PAUSED) {
      return Errors.cannot(
          ErrorCode.CONFLICT, "go on with the rollout", where + ", and is paused", "Resume it");
    }
    Rollout.Failure commonest = rollout.failures().get(0);
    return Errors.cannot(
            ErrorCode.CONFLICT,
            "change every tenant",
            "%s, and %s failed, such as %s (%s)"
                .formatted(
                    where,
                    rollout.failed(),
                    commonest.examples().get(0),
                    commonest.error().getMessage()),
            "Mend those tenants first")
        .with("table", rollout.table())
        .with("failed", rollout.failed());
  }
}
