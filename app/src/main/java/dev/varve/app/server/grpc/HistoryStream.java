package dev.varve.app.server.grpc;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.client.spi.HistoryWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.CatalogProto;
import dev.varve.paging.Page;
import dev.varve.paging.spi.PageSize;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The entries of one history call, read from the store a few at a time as they are sent. */
final class HistoryStream implements Iterator<CatalogProto.HistoryEntry> {
  private final Catalog catalog;
  private final String table;
  private final HistoryQuery query;
  private int left;
  private Iterator<HistoryEntry> fetched = Collections.emptyIterator();
  private @Nullable String cursor;

  HistoryStream(Catalog catalog, String table, HistoryQuery query) {
    this.catalog = catalog;
    this.table = table;
    this.query = query;
    left = PageSize.of(query.pageSize());
    fetch(query.cursor());
  }

  private void fetch(@Nullable String from) {
    Page<HistoryEntry> page =
        catalog.historyPage(table, query.pageSize(Math.min(left, PageSize.DEFAULT)).after(from));
    fetched = page.items().iterator();
    cursor = page.cursor();
  }

  @Override
  public boolean hasNext() {
    while (left > 0 && !fetched.hasNext() && cursor != null) {
      fetch(cursor);
    }
    return fetched.hasNext();
  }

  @Override
  public CatalogProto.HistoryEntry next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    CatalogProto.HistoryEntry entry = HistoryWire.write(fetched.next());
    left--;
    return left > 0 ? entry : entry.toBuilder().setCursor(WireConversions.orEmpty(cursor)).build();
  }
}
