package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.spi.FleetSurvey;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * Which schemas the tenants have. Holds up to 2,000 cohorts and 100 backfills.
 *
 * @param tenants how many tenants there are
 * @param tables the cohorts of each table
 * @param complete whether every cohort is listed
 * @param backfilling how many backfills are in progress
 * @param backfills the first of those backfills
 */
@Schema(name = "Fleet")
public record FleetResponse(
    long tenants,
    List<FleetTable> tables,
    boolean complete,
    long backfilling,
    List<TenantBackfill> backfills) {
  public static FleetResponse of(FleetSurvey survey) {
    return new FleetResponse(
        survey.tenants(),
        survey.tables().entrySet().stream()
            .map(table -> FleetTable.of(table.getKey(), table.getValue()))
            .toList(),
        survey.isComplete(),
        survey.backfilling(),
        survey.backfills().stream()
            .map(each -> new TenantBackfill(TableResponse.of(each.table()), each.tenant()))
            .toList());
  }

  /**
   * The schemas that tenants have for one table.
   *
   * @param table the table's name
   * @param fingerprints a cohort for each schema, largest first
   */
  @Schema(name = "FleetTable")
  public record FleetTable(String table, List<SchemaCohort> fingerprints) {
    static FleetTable of(String table, List<FleetSurvey.Cohort> cohorts) {
      return new FleetTable(table, cohorts.stream().map(SchemaCohort::of).toList());
    }
  }

  /**
   * The tenants that have one schema of a table.
   *
   * @param fingerprint the short identifier of the schema
   * @param tenants how many tenants have it
   * @param examples the names of a few of them
   */
  @Schema(name = "Cohort")
  public record SchemaCohort(
      @Schema(pattern = TableResponse.FINGERPRINT) String fingerprint,
      long tenants,
      List<String> examples) {
    static SchemaCohort of(FleetSurvey.Cohort cohort) {
      return new SchemaCohort(cohort.fingerprint().toString(), cohort.tenants(), cohort.examples());
    }
  }

  /**
   * A backfill in progress.
   *
   * @param table the table being backfilled
   * @param tenant the tenant that owns the table
   */
  @Schema(name = "Backfill")
  public record TenantBackfill(@JsonUnwrapped TableResponse table, String tenant) {}
}
