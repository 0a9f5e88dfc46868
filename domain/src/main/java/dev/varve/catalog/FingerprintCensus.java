package dev.varve.catalog;

import dev.varve.schema.Fingerprint;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Counts tenants by the fingerprint of their schema for one table. Memory grows with the number of
 * fingerprints, not of tenants.
 */
final class FingerprintCensus {
  /** Sorts below every declared version. */
  private static final long NO_VERSION = -1;

  private record CohortCounts(
      Optional<Fingerprint> fingerprint,
      long highest,
      Instant arrived,
      long tenants,
      long backfilling)
      implements Fleet.Cohort {
    static CohortCounts of(Fleet.Member member) {
      Optional<TableInfo> table = member.table();
      return new CohortCounts(
          table.map(TableInfo::fingerprint),
          table.map(info -> info.schema().version().orElse(NO_VERSION)).orElse(NO_VERSION),
          member.migratedAt().orElse(Instant.MIN),
          1,
          table.filter(info -> info.backfilledRows().isPresent()).isPresent() ? 1 : 0);
    }

    /**
     * Keeps the earliest migration time, so that one tenant rolling back does not make an old
     * schema look new.
     */
    CohortCounts plus(CohortCounts other) {
      return new CohortCounts(
          fingerprint,
          Math.max(highest, other.highest),
          arrived.isBefore(other.arrived) ? arrived : other.arrived,
          tenants + other.tenants,
          backfilling + other.backfilling);
    }

    @Override
    public OptionalLong version() {
      return highest == NO_VERSION ? OptionalLong.empty() : OptionalLong.of(highest);
    }
  }

  private FingerprintCensus() {}

  static List<Fleet.Cohort> of(Stream<Fleet.Member> members) {
    Map<Optional<Fingerprint>, CohortCounts> tallies = new LinkedHashMap<>();
    members
        .map(CohortCounts::of)
        .forEach(
            cohortCounts ->
                tallies.merge(cohortCounts.fingerprint, cohortCounts, CohortCounts::plus));
    return tallies.values().stream()
        .sorted(
            Comparator.comparingLong(CohortCounts::highest)
                .thenComparing(CohortCounts::arrived)
                .thenComparingLong(CohortCounts::tenants)
                .reversed())
        .map(Fleet.Cohort.class::cast)
        .toList();
  }
}
