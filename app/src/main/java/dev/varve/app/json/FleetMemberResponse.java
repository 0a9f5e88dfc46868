package dev.varve.app.json;

import dev.varve.catalog.Fleet;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One tenant's generation of a table.
 *
 * @param tenant the tenant's name
 * @param table null if the tenant has no such table
 * @param migratedAt when the table last changed; null if the tenant has no such table
 */
@Schema(name = "FleetMember")
public record FleetMemberResponse(
    String tenant, @Nullable TableResponse table, @Nullable Instant migratedAt) {
  public static FleetMemberResponse of(Fleet.Member member) {
    return new FleetMemberResponse(
        member.tenant(),
        member.table().map(TableResponse::of).orElse(null),
        member.migratedAt().orElse(null));
  }
}
