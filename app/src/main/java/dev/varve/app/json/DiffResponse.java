package dev.varve.app.json;

import dev.varve.catalog.Diff;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * The differences between two generations of a table.
 *
 * @param table the table's name
 * @param from the generation compared from
 * @param to the generation compared to
 * @param changes what turns the first schema into the second
 */
@Schema(name = "Diff")
public record DiffResponse(String table, long from, long to, List<ChangeResponse> changes) {
  public static DiffResponse of(String table, Diff diff) {
    return new DiffResponse(
        table, diff.from(), diff.to(), diff.changes().stream().map(ChangeResponse::of).toList());
  }
}
