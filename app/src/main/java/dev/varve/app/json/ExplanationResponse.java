package dev.varve.app.json;

import dev.varve.records.Explanation;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * How a query was run.
 *
 * @param plan the key range or index that was read
 * @param rowsExamined how many rows were read
 * @param rowsReturned how many of them the query returns
 */
@Schema(name = "Explanation")
public record ExplanationResponse(String plan, long rowsExamined, long rowsReturned) {
  public static ExplanationResponse of(Explanation how) {
    return new ExplanationResponse(how.plan(), how.rowsExamined(), how.rowsReturned());
  }
}
