package dev.varve.app.json;

import dev.varve.catalog.Fleet;
import dev.varve.internal.FleetSurvey;
import java.util.List;
import java.util.Map;

/** An admin's view of the fleet as JSON. */
public final class FleetJsonMapper {
  private FleetJsonMapper() {}

  public static JsonMap survey(FleetSurvey survey) {
    return JsonMap.of("tenants", survey.tenants())
        .with("tables", survey.tables().entrySet().stream().map(FleetJsonMapper::table).toList())
        .with("complete", survey.isComplete())
        .with("backfilling", survey.backfilling())
        .with(
            "backfills",
            survey.backfills().stream()
                .map(each -> CatalogJsonMapper.table(each.table()).with("tenant", each.tenant()))
                .toList());
  }

  private static JsonMap table(Map.Entry<String, List<FleetSurvey.Cohort>> table) {
    return JsonMap.of("table", table.getKey())
        .with("fingerprints", table.getValue().stream().map(FleetJsonMapper::cohort).toList());
  }

  private static JsonMap cohort(FleetSurvey.Cohort cohort) {
    return JsonMap.of("fingerprint", cohort.fingerprint())
        .with("tenants", cohort.tenants())
        .with("examples", cohort.examples());
  }

  public static JsonMap member(Fleet.Member member) {
    return JsonMap.of("tenant", member.tenant())
        .with("table", member.table().map(CatalogJsonMapper::table).orElse(null))
        .with("migrated_at", member.migratedAt().orElse(null));
  }
}
