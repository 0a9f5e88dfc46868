package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Verification;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A tenant's ledger in a store. */
public final class StoredLedger implements Ledger {
  private final TenantHandle tenant;

  public StoredLedger(TenantHandle tenant) {
    this.tenant = tenant;
  }

  @Override
  public long size() {
    return tenant.read(Head::read).size();
  }

  @Override
  public Page<LedgerEntry> page(long from, long to, int pageSize, @Nullable String cursor) {
    if (from < 0 || to < 0) {
      throw Errors.invalid("list the ledger", "a bound is negative", "Entries are numbered from 1");
    }
    int size = PageSize.of(pageSize);
    Cursors cursors = new Cursors("ledger", tenant.name(), from, to);
    long first = cursor == null ? Math.max(from, 1) : cursors.decode(cursor, Unpacker::count);
    return tenant.read(
        view -> {
          long last = Math.min(to, Head.read(view).size());
          List<LedgerEntry> entries = new ArrayList<>();
          Found found = scan(view, first, last, size);
          for (Found.Item item : found.items()) {
            long seq = Keyspace.seqIn(item.slot());
            entries.add(StoredEntry.decode(item.value()).toEntry(seq));
          }
          long next = found.more() ? entries.get(entries.size() - 1).seq() + 1 : last + 1;
          return Page.of(entries, next > last ? null : cursors.encode(new Packer().count(next)));
        });
  }

  @Override
  public Verification verify() {
    // Entries up to a head never change, so the chain can be read over many snapshots.
    Head head = tenant.read(Head::read);
    ChainCheck check = new ChainCheck();
    boolean more = true;
    while (more && check.intact()) {
      Found found = tenant.read(view -> scan(view, check.nextSeq(), head.size(), PageSize.MAX));
      found.items().forEach(item -> check.add(Keyspace.seqIn(item.slot()), item.value()));
      more = found.more();
    }
    check.end(head);
    tenant.read(this::entryPastHead).ifPresent(check::pastHead);
    return check.result();
  }

  private OptionalLong entryPastHead(TenantView view) {
    long next = Head.read(view).size() + 1;
    return scan(view, next, Long.MAX_VALUE, 1).items().stream()
        .mapToLong(item -> Keyspace.seqIn(item.slot()))
        .findFirst();
  }

  private static Found scan(TenantView view, long first, long last, int entries) {
    return view.scan(
        Keyspace.ledger(first).through(Keyspace.ledger(last)), false, entries, PageSize.BYTES);
  }
}
