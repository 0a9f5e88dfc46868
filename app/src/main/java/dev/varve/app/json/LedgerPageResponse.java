package dev.varve.app.json;

import dev.varve.ledger.LedgerEntry;
import dev.varve.paging.Page;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a ledger's entries.
 *
 * @param items the entries of this page
 * @param cursor pass it to get the next page; null on the last page
 * @param size the size of the whole ledger
 */
@Schema(name = "EntryPage")
public record LedgerPageResponse(
    List<LedgerEntryResponse> items, @Nullable String cursor, long size) {
  public static LedgerPageResponse of(Page<LedgerEntry> page, long size) {
    return new LedgerPageResponse(page.map(LedgerEntryResponse::of).items(), page.cursor(), size);
  }
}
