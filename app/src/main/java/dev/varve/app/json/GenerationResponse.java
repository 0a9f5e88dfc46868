package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.catalog.HistoryEntry;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One entry in a table's schema history.
 *
 * @param generation counts the table's schemas, from 1
 * @param fingerprint the short identifier of the schema
 * @param hash the full hash of the schema
 * @param migratedAt when the table took this schema
 * @param migratedBy who made the change
 * @param authoredAt when an imported migration was written, if that is known
 * @param authoredBy who wrote it, if that is known
 * @param note the note given with the change, if any
 * @param rollbackOf the earlier generation whose schema this one restores, if any
 * @param snapshot the bytes that are hashed, in base64; absent unless snapshots were asked for
 */
@Schema(name = "Generation")
public record GenerationResponse(
    long generation,
    @Schema(pattern = TableResponse.FINGERPRINT) String fingerprint,
    String hash,
    Instant migratedAt,
    String migratedBy,
    @Nullable Instant authoredAt,
    @Nullable String authoredBy,
    @Nullable String note,
    @Nullable Long rollbackOf,
    @JsonInclude(NON_NULL) @Nullable String snapshot) {
  public static GenerationResponse of(HistoryEntry entry) {
    return new GenerationResponse(
        entry.generation(),
        entry.fingerprint().toString(),
        entry.hash(),
        entry.migratedAt(),
        entry.migratedBy(),
        entry.authoredAt(),
        entry.authoredBy(),
        entry.note(),
        JsonValues.orNull(entry.rollbackOf()),
        entry.schema().map(schema -> JsonValues.base64(schema.snapshot())).orElse(null));
  }
}
