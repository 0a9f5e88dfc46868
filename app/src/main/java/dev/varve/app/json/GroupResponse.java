package dev.varve.app.json;

import dev.varve.records.Totals;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The totals of the rows that share a value.
 *
 * @param group that value
 * @param count how many rows there are
 * @param sum each exact sum as a string, by column; null where no row has a value
 * @param min the least values, by column
 * @param max the greatest values, by column
 */
@Schema(name = "Group")
public record GroupResponse(
    @Schema(ref = "#/components/schemas/Value") @Nullable Object group,
    long count,
    RowResponse sum,
    RowResponse min,
    RowResponse max) {
  public static GroupResponse of(Totals totals) {
    return new GroupResponse(
        RowResponse.value(totals.group()),
        totals.count(),
        RowResponse.of(totals.sums()),
        RowResponse.of(totals.minimums()),
        RowResponse.of(totals.maximums()));
  }
}
