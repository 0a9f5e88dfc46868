package dev.varve.app.json;

import dev.varve.paging.Page;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param items the items of this page
 * @param cursor pass it to get the next page; null on the last page
 */
public record PageResponse<T>(List<T> items, @Nullable String cursor) {
  public static <S, T> PageResponse<T> of(Page<S> page, Function<S, T> convert) {
    return new PageResponse<>(page.map(convert).items(), page.cursor());
  }

  /** A whole list as its only page. */
  public static <S, T> PageResponse<T> of(List<S> items, Function<S, T> convert) {
    return of(Page.of(items, null), convert);
  }
}
