package dev.varve.telemetry.internal;

import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;

/** Limits how many readings and bytes one transaction scans, over any number of scans. */
final class ScanBudget {
  private int records;
  private int bytes = PageSize.BYTES;

  ScanBudget(int records) {
    this.records = records;
  }

  boolean isSpent() {
    return records <= 0 || bytes <= 0;
  }

  ScanPage scan(TenantView view, KeySpan span) {
    ScanPage page = view.scan(span, false, records, bytes);
    records -= page.items().size();
    bytes -= page.items().stream().mapToInt(item -> item.value().length()).sum();
    return page;
  }
}
