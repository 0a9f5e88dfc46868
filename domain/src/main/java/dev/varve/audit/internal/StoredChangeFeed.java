package dev.varve.audit.internal;

import dev.varve.audit.ChangeFeed;
import dev.varve.audit.ChangePage;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.storage.internal.Keyspace;
import java.time.Duration;
import java.util.Set;

/**
 * Implements {@link ChangeFeed} on a store. It waits by reading the ledger's head again, so it sees
 * the commits of every process that shares the store.
 *
 * @param only the tables to read; empty for all
 */
public record StoredChangeFeed(LedgerAccess tenant, TableStateReader tables, Set<String> only)
    implements ChangeFeed {
  private static final Duration POLL = Duration.ofMillis(100);

  @Override
  public ChangePage page(long from, Duration wait) {
    if (from < 0 || wait.isNegative()) {
      throw Errors.invalid(
          "read the changes", "the start or the wait is negative", "Give 0 or more");
    }
    long end = tenant.time().nanos() + (wait.compareTo(MAX_WAIT) > 0 ? MAX_WAIT : wait).toNanos();
    ChangePage page = readPage(from);
    while (page.items().isEmpty() && end - tenant.time().nanos() > 0) {
      if (!page.more()) {
        tenant.time().pause(POLL);
      }
      if (Thread.currentThread().isInterrupted()) {
        break;
      } else if (LedgerHeads.size(tenant.reader().get(Keyspace.HEAD)) != page.next() - 1) {
        page = readPage(page.next());
      }
    }
    return page;
  }

  /** The read is durable, since a change that a failover then lost would stay in every copy. */
  private ChangePage readPage(long from) {
    return tenant.readDurable(view -> new ChangePageReader(view, tables, only).read(from));
  }
}
