package dev.varve.conformance.internal.product;

import dev.varve.paging.Page;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Follows cursors, keeping each page, so that the breaks between pages are compared too. */
final class PageWalker {
  /** More than any script can make. A store that repeats itself would otherwise never end. */
  private static final int MOST = 500;

  private PageWalker() {}

  static <T> List<Page<T>> all(Page<T> first, Function<String, Page<T>> next) {
    List<Page<T>> pages = new ArrayList<>(List.of(first));
    String cursor = first.cursor();
    while (cursor != null && pages.size() < MOST) {
      Page<T> page = next.apply(cursor);
      pages.add(page);
      cursor = page.cursor();
    }
    return pages;
  }

  /** The default size, and sizes that force many breaks. */
  static Arbitrary<Integer> sizes() {
    return Arbitraries.of(0, 1, 2);
  }
}
