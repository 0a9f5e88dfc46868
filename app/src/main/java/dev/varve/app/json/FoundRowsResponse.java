package dev.varve.app.json;

import dev.varve.records.Row;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rows of some keys.
 *
 * @param items one for each key, in order
 */
@Schema(name = "FoundRows")
public record FoundRowsResponse(List<FoundRow> items) {
  /**
   * What one key found.
   *
   * @param row null if there is no such row
   * @param etag the row's ETag, without its quotes
   */
  @Schema(name = "FoundRow")
  public record FoundRow(@Nullable RowResponse row, @Nullable String etag) {
    static FoundRow of(Optional<Row> row) {
      return new FoundRow(row.map(RowResponse::of).orElse(null), row.map(Row::etag).orElse(null));
    }
  }

  public static FoundRowsResponse of(List<Optional<Row>> rows) {
    return new FoundRowsResponse(rows.stream().map(FoundRow::of).toList());
  }
}
