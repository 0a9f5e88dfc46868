package dev.varve.app.json;

import dev.varve.audit.Erasure;
import dev.varve.error.VarveException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What erasing a row removed.
 *
 * @param table the row's table
 * @param seq the ledger entry that records the erasure; null if only idempotent results were left
 * @param rowExisted whether the row itself existed, and not only its traces
 * @param versions how many versions were removed
 * @param parkedEvents how many parked events were removed
 * @param idempotentResults how many stored results of idempotent requests were removed
 * @param warnings where the row may remain
 */
@Schema(name = "Erasure")
public record ErasureResponse(
    String table,
    @Nullable Long seq,
    boolean rowExisted,
    long versions,
    long parkedEvents,
    long idempotentResults,
    List<String> warnings) {
  /**
   * Throws {@code not_found} if nothing was stored, since a mistyped key must not pass for an
   * erasure.
   */
  public static ErasureResponse of(String table, List<String> key, Erasure erasure) {
    if (erasure.seq().isEmpty() && erasure.idempotentResults() == 0) {
      VarveException missing = RowErrors.noSuchRow("erase", table, key);
      throw erasure.warnings().isEmpty()
          ? missing
          : missing.with("warning", String.join(" ", erasure.warnings()));
    }
    return new ErasureResponse(
        table,
        JsonValues.orNull(erasure.seq()),
        erasure.rowExisted(),
        erasure.versions(),
        erasure.parkedEvents(),
        erasure.idempotentResults(),
        erasure.warnings());
  }
}
