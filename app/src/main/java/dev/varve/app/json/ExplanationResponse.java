package dev.varve.app.json;

import dev.varve.records.Explanation;
import dev.varve.records.spi.AggregateResult;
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

  /** For an aggregation, the rows returned are those that it counted. */
  public static ExplanationResponse of(AggregateResult result) {
    return new ExplanationResponse(result.plan(), result.rowsExamined(), result.totals().count());
  }
}
