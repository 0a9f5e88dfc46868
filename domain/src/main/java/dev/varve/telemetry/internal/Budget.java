package dev.varve.telemetry.internal;

import dev.varve.paging.internal.PageSize;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantView;

/** Limits how many readings and bytes one transaction scans, over any number of scans. */
final class Budget {
  private int records;
  private int bytes = PageSize.BYTES;

  Budget(int records) {
    this.records = records;
  }

  boolean isSpent() {
    return records <= 0 || bytes <= 0;
  }

  Found scan(TenantView view, Span span) {
    Found found = view.scan(span, false, records, bytes);
    records -= found.items().size();
    bytes -= found.items().stream().mapToInt(item -> item.value().length()).sum();
    return found;
  }
}
