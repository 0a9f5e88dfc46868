package dev.varve.app.json;

import dev.varve.catalog.Fleet;
import dev.varve.internal.FleetSurvey;
import java.util.List;
import java.util.Map;

/** An admin's view of the fleet as JSON. */
public final class SurveyShapes {
  private SurveyShapes() {}

  public static Shape survey(FleetSurvey survey) {
    return Shape.of("tenants", survey.tenants())
        .with("tables", survey.tables().entrySet().stream().map(SurveyShapes::table).toList())
        .with("complete", survey.isComplete())
        .with("backfilling", survey.backfilling())
        .with(
            "backfills",
            survey.backfills().stream()
                .map(each -> CatalogShapes.table(each.table()).with("tenant", each.tenant()))
                .toList());
  }

  private static Shape table(Map.Entry<String, List<FleetSurvey.Cohort>> table) {
    return Shape.of("table", table.getKey())
        .with("fingerprints", table.getValue().stream().map(SurveyShapes::cohort).toList());
  }

  private static Shape cohort(FleetSurvey.Cohort cohort) {
    return Shape.of("fingerprint", cohort.fingerprint())
        .with("tenants", cohort.tenants())
        .with("examples", cohort.examples());
  }

  public static Shape member(Fleet.Member member) {
    return Shape.of("tenant", member.tenant())
        .with("table", member.table().map(CatalogShapes::table).orElse(null))
        .with("migrated_at", member.migratedAt().orElse(null));
  }
}
