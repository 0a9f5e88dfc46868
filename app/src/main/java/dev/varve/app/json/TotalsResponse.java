package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.records.Aggregation;
import dev.varve.records.Totals;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The totals of the rows that match.
 *
 * @param count how many rows there are
 * @param sum each exact sum as a string, by column; null where no row has a value
 * @param min the least values, by column
 * @param max the greatest values, by column
 * @param groups the totals of each group, in ascending order; absent unless the rows are grouped
 */
@Schema(name = "Totals")
public record TotalsResponse(
    long count,
    RowResponse sum,
    RowResponse min,
    RowResponse max,
    @JsonInclude(NON_NULL) @Nullable List<GroupResponse> groups) {
  public static TotalsResponse of(Aggregation asked, Totals totals) {
    return new TotalsResponse(
        totals.count(),
        RowResponse.of(totals.sums()),
        RowResponse.of(totals.minimums()),
        RowResponse.of(totals.maximums()),
        asked.groupBy() == null ? null : totals.groups().stream().map(GroupResponse::of).toList());
  }
}
