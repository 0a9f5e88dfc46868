package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.LedgerEntry;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a ledger had when a check began, read over many snapshots. The stored state may
 * be newer than the window, so a difference is damage only if no {@link LaterEntries later entry}
 * explains it.
 */
public final class LedgerWindow {
  private final LedgerAccess tenant;
  private final LedgerHead head;
  private long expiredBefore = Long.MIN_VALUE;

  public LedgerWindow(LedgerAccess tenant) {
    this.tenant = tenant;
    head = tenant.read(LedgerHead::read);
  }

  public LedgerAccess tenant() {
    return tenant;
  }

  /** The newest entry's number. */
  public long last() {
    return head.size();
  }

  /** The last entry that had expired, or 0. */
  public long expired() {
    return head.expired();
  }

  /** Whether no entry has expired, so that everything stored must have an entry. */
  public boolean isComplete() {
    return head.expired() == 0;
  }

  /**
   * Whether retention can have removed the entry of a change made at this time. Ask after {@link
   * #readForwards}.
   */
  public boolean mayHaveExpired(Instant time) {
    return !isComplete() && time.getEpochSecond() < expiredBefore;
  }

  /** Reads one snapshot. Throws {@code conflict} if it does not continue the window's ledger. */
  public <T> T read(Function<TenantView, T> work) {
    return tenant.read(
        view -> {
          LedgerHead now = LedgerHead.read(view);
          if (!now.isSameCopyAs(head) || now.size() < head.size()) {
            throw Errors.cannot(
                ErrorCode.CONFLICT,
                "check tenant " + tenant.name(),
                "it was replaced or restored during the check",
                "Run the check again");
          }
          return work.apply(view);
        });
  }

  /** Passes on each entry, oldest first. False if some expired before they were read. */
  public boolean readForwards(Consumer<RecordedChange> each) {
    return readRange(
        head.expired() + 1,
        last(),
        entry -> {
          expiredBefore = Math.max(expiredBefore, EarlyExpiryCheck.keptFrom(entry));
          each.accept(new RecordedChange(entry));
        });
  }

  boolean readRange(long first, long last, Consumer<LedgerEntry> each) {
    for (long next = first; next <= last; ) {
      long from = next;
      List<@Nullable LedgerEntry> page =
          read(
              view -> {
                LedgerEntryReader ledger = new LedgerEntryReader(view);
                return ledger.firstKept() > from ? List.of() : ledger.page(from, last);
              });
      if (page.isEmpty()) {
        return false;
      }
      for (LedgerEntry entry : page) {
        each.accept(LedgerEntryReader.required(entry, next++));
      }
    }
    return true;
  }

  /** Passes on pages of entries, newest first. False if some expired before they were read. */
  public boolean readBackwards(Consumer<List<RecordedChange>> each) {
    for (long next = last(); next > head.expired(); ) {
      long from = next;
      List<@Nullable LedgerEntry> page = read(view -> new LedgerEntryReader(view).pageBack(from));
      if (page.isEmpty()) {
        return false;
      }
      List<RecordedChange> changes = new ArrayList<>();
      for (LedgerEntry entry : page) {
        changes.add(new RecordedChange(LedgerEntryReader.required(entry, next--)));
      }
      each.accept(changes);
    }
    return true;
  }
}
