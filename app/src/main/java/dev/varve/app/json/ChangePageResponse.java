package dev.varve.app.json;

import dev.varve.audit.ChangePage;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * One page of the change feed. It holds all of a commit's changes, or none of them.
 *
 * @param items the changes, in commit order
 * @param next the from of the next request
 * @param more whether the ledger already has entries from there on
 * @param expiredThrough the seq of the newest change that has expired, or 0
 */
@Schema(name = "ChangePage")
public record ChangePageResponse(
    List<RowChangeResponse> items, long next, boolean more, long expiredThrough) {
  public static ChangePageResponse of(ChangePage page) {
    return new ChangePageResponse(
        page.items().stream().map(RowChangeResponse::of).toList(),
        page.next(),
        page.more(),
        page.expiredThrough());
  }
}
