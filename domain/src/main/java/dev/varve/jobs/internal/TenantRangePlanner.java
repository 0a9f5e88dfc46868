package dev.varve.jobs.internal;

import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cuts the list of tenants into ranges of equal size, reading it a page at a time. */
public record TenantRangePlanner(TenantReader system) {
  /** A smaller range is not worth a lease of its own. */
  private static final int MIN_TENANTS = 1_000;

  /** Every step of a job reads all its ranges. */
  private static final int MAX_RANGES = 128;

  private static final int PAGE = 8_192;

  /** The entries of the tenant list that pass a test, fetched as the stream is read. */
  public Stream<ScanPage.Item> tenants(Predicate<ScanPage.Item> included) {
    return system.walk(Keyspace.Family.TENANT.all(), PAGE).filter(included);
  }

  /**
   * Ranges that cover every name, whether or not a tenant has it now.
   *
   * @param total how many tenants are included
   * @param percentages cumulative, up to 100. Each ends a stage, and stages are numbered from 1
   */
  public List<JobRange> plan(
      String job,
      long run,
      Predicate<ScanPage.Item> included,
      long total,
      List<Integer> percentages) {
    long size = Math.max(MIN_TENANTS, total / MAX_RANGES + 1);
    Iterator<ScanPage.Item> tenants = tenants(included).iterator();
    List<JobRange> ranges = new ArrayList<>();
    String after = "";
    long passed = 0;
    for (int stage = 1; stage <= percentages.size(); stage++) {
      long stageEnd = (total * percentages.get(stage - 1) + 99) / 100;
      while (passed < stageEnd) {
        long end = Math.min(stageEnd, passed + size);
        String last = end == total ? null : skip(tenants, end - passed);
        ranges.add(JobRange.of(job, run, ranges.size() + 1, stage, after, last));
        if (last == null) {
          return ranges;
        }
        after = last;
        passed = end;
      }
    }
    return List.of(JobRange.of(job, run, 1, percentages.size(), "", null));
  }

  /** The name of the last of the next tenants; null if the list ends first. */
  private static @Nullable String skip(Iterator<ScanPage.Item> tenants, long count) {
    for (long i = 1; tenants.hasNext(); i++) {
      ScanPage.Item tenant = tenants.next();
      if (i == count) {
        return Keyspace.nameIn(tenant.typedKey());
      }
    }
    return null;
  }
}
