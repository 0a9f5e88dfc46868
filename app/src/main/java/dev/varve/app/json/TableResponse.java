package dev.varve.app.json;

import dev.varve.catalog.TableInfo;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The current generation of a table, without its schema.
 *
 * @param table the table's name
 * @param generation counts the table's schemas, from 1
 * @param fingerprint the short identifier of the schema
 * @param hash the full hash of the schema
 * @param version the version that the schema declares, if any
 * @param backfilledRows rows backfilled so far; null unless a backfill is in progress
 */
@Schema(name = "Table")
public record TableResponse(
    String table,
    long generation,
    @Schema(pattern = TableResponse.FINGERPRINT) String fingerprint,
    String hash,
    @Nullable Long version,
    @Nullable Long backfilledRows) {
  static final String FINGERPRINT = "^0x[0-9a-f]{16}$";

  public static TableResponse of(TableInfo table) {
    return new TableResponse(
        table.name(),
        table.generation(),
        table.fingerprint().toString(),
        table.schema().hash(),
        JsonValues.orNull(table.schema().version()),
        JsonValues.orNull(table.backfilledRows()));
  }
}
