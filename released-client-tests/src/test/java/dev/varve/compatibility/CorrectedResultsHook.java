package dev.varve.compatibility;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.lifecycle.AroundTryHook;
import net.jqwik.api.lifecycle.TryExecutionResult;
import net.jqwik.api.lifecycle.TryExecutor;
import net.jqwik.api.lifecycle.TryLifecycleContext;

/**
 * Allows for the few results of the release that were wrong and have been corrected. A random
 * script whose results differ from the release's is run again without the calls that such a
 * correction can affect, and must then agree in everything.
 */
final class CorrectedResultsHook implements AroundTryHook {
  /**
   * After a call that matches {@code cause}, those that match {@code affected} may have another
   * effect.
   */
  private record Correction(String cause, String affected) {}

  private static final String MAY_ROLL_BACK = ".*(UNIQUE_INDEX_ADDED|COLUMN_REQUIRED).*";

  private static final List<Correction> CORRECTIONS =
      List.of(
          // Every tenant now knows the schemas of a rollout, and follows the renames between them.
          new Correction("ensure in fleet.*", "(check|pinned |ensure|import past).*"),
          // The client of a change that was rolled back is now ahead of its table, not shut out.
          new Correction("(ensure|import past)" + MAY_ROLL_BACK, "(check|pinned )" + MAY_ROLL_BACK),
          // A replayed event no longer undoes a later direct write.
          new Correction("apply events.*", "(put|pinned put|delete\\[|write |transaction).*"));

  @Override
  public TryExecutionResult aroundTry(
      TryLifecycleContext context, TryExecutor aTry, List<Object> parameters) {
    TryExecutionResult result = aTry.execute(parameters);
    if (result.status() == TryExecutionResult.Status.FALSIFIED
        && parameters.size() == 1
        && parameters.get(0) instanceof List<?> script) {
      List<Object> unaffected = unaffected(script);
      return unaffected.size() == script.size() ? result : aTry.execute(List.of(unaffected));
    }
    return result;
  }

  private static List<Object> unaffected(List<?> script) {
    List<Object> kept = new ArrayList<>();
    for (Object call : script) {
      boolean affected =
          CORRECTIONS.stream()
              .anyMatch(
                  each ->
                      matches(call, each.affected)
                          && kept.stream().anyMatch(earlier -> matches(earlier, each.cause)));
      if (!affected) {
        kept.add(call);
      }
    }
    return kept;
  }

  private static boolean matches(Object call, String pattern) {
    return call.toString().matches("(?s)" + pattern);
  }
}
